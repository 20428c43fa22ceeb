import assert from "node:assert/strict";
import { it } from "node:test";
import { bivyFails, installed, project } from "../../testing/scratch.ts";

it("names the alias as the cause of a name that a package misses", async () => {
  const root = project({
    "package.json": { type: "module", bivy: { alias: { react: "compat" } } },
    "src/main.ts": `export { Tabs } from "kit"; console.log(await import("kit"));`,
    ...installed("compat", { "index.js": "export const useState = 1;" }),
    ...installed(
      "kit",
      { "index.js": `import { Activity } from "react"; export const Tabs = [Activity];` },
      { peerDependencies: { react: "*" } },
    ),
  });
  for (const command of ["copy-deps", "build"])
    assert.match(
      await bivyFails(root, command),
      /"Activity".*\nThe "alias" setting gives it compat in place of react/,
    );
});

import assert from "node:assert/strict";
import { it } from "node:test";
import { emptyFolder, write } from "../../testing/scratch.ts";
import { usageWithout } from "./usage.ts";

it("finds the packages and files that a project uses, wherever it names them", () => {
  const files = {
    "src/main.ts": `import a from "a/sub"; import("@scope/b"); import "../tool/used.ts";`,
    "styles/app.css": `@import "c/theme.css";`,
    "bin/release": `#!/bin/sh\nnpx d --all`,
    "tsconfig.json": `{ "compilerOptions": { "types": ["e"] } }`,
    "notes.md": `import "prose";`,
    "tool/used.ts": `export * from "f";`,
    "tool/run.ts": `require("g");`,
    "tool/unused.ts": `import "unused";`,
  };
  const names = Object.keys(files);
  const doomed = new Set(names.filter((name) => name.startsWith("tool/")));
  const manifest = { scripts: { go: "node tool/run.ts | h" }, bivy: { include: ["i/file.js"] } };
  const usage = usageWithout(write(emptyFolder(), files), names, doomed, manifest);

  for (const name of ["a", "@scope/b", "@types/scope__b", "c", "d", "@types/e", "f", "g", "h", "i"])
    assert.ok(usage.packages.has(name), name);
  for (const name of ["prose", "unused"]) assert.ok(!usage.packages.has(name), name);
  assert.deepEqual(
    [...doomed].filter((name) => !usage.files.has(name)),
    ["tool/unused.ts"],
  );
});

import assert from "node:assert/strict";
import { it } from "node:test";
import { installed, project, write } from "../../testing/scratch.ts";
import { copyDeps } from "../copy-deps.ts";

const warningsAfter = async (root, main) =>
  (await copyDeps(write(root, { "src/main.ts": main }))).warnings.join("\n");

it("warns of a wasm file that is named but not located, until the project ships it", async () => {
  const root = project(
    installed("engine", {
      "index.js": `export const load = (folder) => fetch(folder + "core.wasm");`,
      "core.wasm": "",
    }),
  );
  assert.match(
    await warningsAfter(root, `import "engine";`),
    /engine@1.0.0 names core.wasm.*\n.*resolve\("engine\/"\)/,
  );
  assert.equal(await warningsAfter(root, `import "engine"; import.meta.resolve("engine/");`), "");
});

it("warns of a global for a folder's URL, until the project names it", async () => {
  const root = project(installed("globe", { "index.js": `export const base = () => GLOBE_BASE_URL;` }));
  assert.match(await warningsAfter(root, `import "globe";`), /folder that GLOBE_BASE_URL names/);
  assert.equal(await warningsAfter(root, `import "globe"; window.GLOBE_BASE_URL = "/globe/";`), "");
});

it("says nothing of a package's own constant, or of a file that it does not have", async () => {
  const root = project(
    installed("plain", { "index.js": `const API_BASE_URL = "a.wasm"; export default API_BASE_URL;` }),
  );
  assert.equal(await warningsAfter(root, `import "plain";`), "");
});

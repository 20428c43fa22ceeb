import assert from "node:assert/strict";
import path from "node:path";
import { it } from "node:test";
import { bivy, bivyFails, project, read, snapshot } from "../testing/scratch.ts";

const exports = { ".": { bivy: "./src/index.js", default: "./dist/lib.js" } };
const scripts = { "./old/base.js": { global: "Base" }, "./old/plugin.js": { global: "Base.plugin" } };
const library = (manifest) =>
  project({
    "package.json": { name: "lib", type: "module", exports, bivy: { scripts }, ...manifest },
    "src/index.js": `export const load = () => import("../old/base.js").then(() => import("../old/plugin.js"));`,
    "old/base.js": "var Base = {};",
    "old/plugin.js": "Base.plugin = 1;",
    "old/LICENSE": "Terms of Base",
  });

it("ships each listed script as it is and as text, with its licence", async () => {
  const root = library();
  await bivy(root, "build-lib");
  assert.deepEqual(Object.keys(snapshot(path.join(root, "dist"))), [
    "THIRD-PARTY-LICENSES.txt",
    "base.js",
    "base.text.js",
    "lib.js",
    "plugin.js",
    "plugin.text.js",
  ]);
  assert.match(read(root, "dist/THIRD-PARTY-LICENSES.txt"), /Terms of Base/);
});

it("explains a package.json that it cannot follow", async () => {
  const failure = (manifest) => bivyFails(library(manifest), "build-lib");
  assert.match(
    await failure({ exports: "./index.js" }),
    /does not name a library's source.*\nWrite it like this/,
  );
  assert.match(
    await failure({ exports: { ...exports, "./more": "./dist/more.js" } }),
    /names dist\/more\.js, which is not built/,
  );
  assert.match(
    await failure({ bivy: { scripts: { ...scripts, "./old/plugin.js": { global: "Base" } } } }),
    /have the same global/,
  );
});

it("points the types' imports at .js, and leaves their strings alone", async () => {
  const root = project({
    "package.json": {
      name: "lib",
      exports: { bivy: "./src/index.ts", types: "./dist/index.d.ts", default: "./dist/lib.js" },
    },
    "src/index.ts": `export type { A } from "./a.ts"; export type B = import("./a.ts").A; export type C = 'from "./a.ts"';`,
    "src/a.ts": "export type A = 1;",
  });
  await bivy(root, "build-lib");
  assert.deepEqual(read(root, "dist/index.d.ts").match(/\.\/a\.\w+/g), ["./a.js", "./a.js", "./a.ts"]);
});

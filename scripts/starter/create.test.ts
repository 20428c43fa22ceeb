import assert from "node:assert/strict";
import path from "node:path";
import { it } from "node:test";
import { bivy, bivyFails, emptyFolder, HOME, read, snapshot, write } from "../testing/scratch.ts";
import { UNPACKABLE } from "./create.ts";

it("makes a blank project with little to delete, and prints the next step", async () => {
  const parent = emptyFolder();
  assert.match(await bivy(parent, "create", "My App", "--blank"), /cd "My App"\n +npm start/);
  const files = snapshot(path.join(parent, "My App"));
  assert.deepEqual(
    Object.keys(files).filter((name) => !/^(scripts|docs|src\/lib)\//.test(name)),
    [
      ".ci/run",
      ".editorconfig",
      ".gitattributes",
      ".github/workflows/ci.yml",
      ".gitignore",
      ".nojekyll",
      ".npmrc",
      ".oxlintrc.json",
      ".prettierignore",
      "LICENSE",
      "README.md",
      "index.html",
      "package.json",
      "src/counter.test.ts",
      "src/counter.ts",
      "src/main.ts",
      "styles/app.css",
      "styles/page.css",
      "tsconfig.json",
      "vendor/README.md",
    ],
  );
  const { name, bin, workspaces } = JSON.parse(files["package.json"]);
  assert.deepEqual([name, bin, workspaces], ["my-app", undefined, undefined]);
  assert.deepEqual(
    Object.keys(files).filter(
      (file) => !file.startsWith("scripts/starter/") && /datakit|viewer/i.test(files[file]),
    ),
    [],
  );
});

it("refuses a folder that is not empty", async () => {
  const folder = write(emptyFolder(), { "mine.txt": "mine" });
  assert.match(await bivyFails(folder, "create", "."), /is not an empty folder/);
  assert.deepEqual(snapshot(folder), { "mine.txt": "mine" });
});

it("has the same dotfiles as a clone", () => {
  for (const [name, text] of Object.entries(UNPACKABLE)) assert.equal(text, read(HOME, name));
});

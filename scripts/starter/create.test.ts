import assert from "node:assert/strict";
import path from "node:path";
import { it } from "node:test";
import { bivy, bivyFails, emptyFolder, HOME, read, snapshot, write } from "../testing/scratch.ts";
import { HELD_COPY } from "./pack/pack.ts";
import { UNPACKABLE } from "./template.ts";

async function created(name, ...flags) {
  const parent = emptyFolder();
  const output = await bivy(parent, "create", name, ...flags);
  const { "package-lock.json": lockfile, ...all } = snapshot(path.join(parent, name));
  const copy = Object.keys(all).find((file) => HELD_COPY.test(file));
  const { [copy]: _, ...files } = all;
  return { output, files, copy, lockfile: JSON.parse(lockfile), manifest: JSON.parse(files["package.json"]) };
}

it("makes a small blank project, and prints the next step", async () => {
  const { output, files, copy, lockfile, manifest } = await created("My App", "--blank");
  assert.match(output, /cd "My App"\n +npm start/);
  assert.deepEqual(Object.keys(files), [
    ".ci/run",
    ".editorconfig",
    ".gitattributes",
    ".github/workflows/ci.yml",
    ".gitignore",
    ".nojekyll",
    ".npmrc",
    ".oxlintrc.json",
    ".prettierignore",
    ".prettierrc.json",
    ".yarnrc",
    ".yarnrc.yml",
    "README.md",
    "index.html",
    "package.json",
    "pnpm-workspace.yaml",
    "scripts/bivy.js",
    "src/counter.test.ts",
    "src/counter.ts",
    "src/htm.d.ts",
    "src/main.ts",
    "styles/app.css",
    "styles/page.css",
    "tsconfig.json",
    "vendor/README.md",
  ]);
  assert.ok(Object.values(files).join("").split("\n").length <= 1000);
  assert.doesNotMatch(Object.values(files).join(""), /datakit|viewer/i);

  const { name, bin, license, workspaces, dependencies, devDependencies } = manifest;
  assert.deepEqual([name, bin, license, workspaces], ["my-app", undefined, undefined, undefined]);
  assert.deepEqual(Object.keys(dependencies), ["htm", "preact"]);
  const { compilerOptions, exclude } = JSON.parse(files["tsconfig.json"]);
  assert.deepEqual([compilerOptions.types, exclude], [["mocha"], undefined]);
  assert.ok(devDependencies["@types/mocha"] && devDependencies["@types/chai"]);
  assert.deepEqual(manifest.bivy, { trim: true });
  assert.equal(devDependencies.bivy, `file:${copy}`);
  assert.equal(lockfile.packages["node_modules/bivy"].resolved, `file:${copy}`);
  assert.doesNotMatch(JSON.stringify(lockfile), /datakit|lucide|"resolved":"http/);
});

it("makes a project with the demo, which takes the reusable parts from the package", async () => {
  const { files, manifest } = await created("demo");
  assert.deepEqual(
    Object.keys(files).filter((name) => /^(scripts|docs|e2e|bench|src\/lib)\/|^LICENSE/.test(name)),
    ["scripts/bivy.js"],
  );
  assert.match(files["examples/islands/main.ts"], /from "bivy\/islands"/);
  assert.deepEqual(Object.keys(manifest.dependencies), [
    "bivy",
    "htm",
    "lucide",
    "preact",
    "preact-render-to-string",
  ]);
});

it("refuses a folder that is not empty", async () => {
  const folder = write(emptyFolder(), { "mine.txt": "mine" });
  assert.match(await bivyFails(folder, "create", "."), /is not an empty folder/);
  assert.deepEqual(snapshot(folder), { "mine.txt": "mine" });
});

it("has the same dotfiles as a clone", () => {
  for (const [name, text] of Object.entries(UNPACKABLE)) assert.equal(text, read(HOME, name));
});

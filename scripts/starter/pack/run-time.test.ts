// A file or a package that is missing from the lists is missed only where Bivy is installed. These tests miss it first.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import picomatch from "picomatch";
import { writeFiles } from "../../base/files.ts";
import { isBare, packageOf } from "../../base/paths.ts";
import { readModule } from "../../js/record.ts";
import { emptyFolder, HOME, installed, link, project, read, run } from "../../testing/scratch.ts";
import { bivysManifest, listed, packageFiles } from "./package-files.ts";
import { RUN_TIME_FILES, RUN_TIME_PACKAGES } from "./run-time.ts";

const { files, manifest } = await packageFiles();
const all = listed(bivysManifest().files).filter((name) => name.startsWith("scripts/"));
/** The starter names files of clones and projects, not its own. */
const sources = all
  .filter((name) => /(?<!\.d)\.[jt]s$/.test(name) && !name.startsWith("scripts/starter/"))
  .map((name) => [name, readModule(name, read(HOME, name))]);
const REMEDY = "Add it to scripts/starter/pack/run-time.ts.";

it("packs each file of the tool that a source names by its path", () => {
  const missing = sources.flatMap(([name, { strings }]) =>
    strings
      .filter((text) => /^scripts\/./.test(text))
      .flatMap((place) => all.filter((each) => each === place || each.startsWith(place.replace(/\/?$/, "/"))))
      .filter((each) => !files.has(each) && !/\.d\.c?ts$/.test(each))
      .map((each) => `${each}, named by ${name}`),
  );
  assert.deepEqual(missing, [], `${missing.join("\n")}\n${REMEDY}`);
});

it("depends on just the packages that a packed source imports, or that any source looks up", () => {
  const needed = sources.flatMap(([name, { references, syntax }]) => {
    const imported = files.has(name) ? references.map(({ specifier }) => specifier) : [];
    const lookedUp = syntax
      .nodesOf("CallExpression")
      .flatMap(({ arguments: words }) => words.map((word) => word.value));
    return [...imported, ...lookedUp]
      .filter((text) => typeof text === "string" && isBare(text))
      .map(packageOf);
  });
  const known = [...new Set(needed)].filter((name) => name in bivysManifest().dependencies);
  assert.deepEqual(
    known.filter((name) => !RUN_TIME_PACKAGES.includes(name)),
    [],
    REMEDY,
  );
  assert.deepEqual(Object.keys(manifest.dependencies), RUN_TIME_PACKAGES);
});

it("lists no file that is gone", () => {
  assert.deepEqual(
    RUN_TIME_FILES.filter((pattern) => !all.some((name) => picomatch.isMatch(name, pattern))),
    [],
  );
});

it("works with nothing but what is packed", async () => {
  const home = path.join(emptyFolder(), "node_modules/bivy");
  writeFiles(home, files);
  for (const name of RUN_TIME_PACKAGES)
    link(path.join(HOME, "node_modules", name), path.join(home, "..", name));
  const root = project(
    {
      "pnpm-workspace.yaml": "packages: [packages/*]",
      "tsconfig.json": {
        compilerOptions: { module: "preserve", skipLibCheck: true, allowJs: true },
        include: ["src"],
      },
      "src/main.ts": 'import { html } from "htm/preact"; import "old"; import "own"; html`<p />`;',
      "src/task.ts": "const word: string = 'Ran'; console.log(word);",
      ...installed("old", { "index.js": "var Old = process.env;" }),
      ...installed("own", { "index.js": "export {};" }, {}, "packages/own"),
    },
    ["htm", "preact", "typescript"],
  );
  for (const words of [["copy-deps"], ["build"], ["run", "src/task.ts"]]) {
    const { status, output } = await run(root, process.execPath, [
      path.join(home, "scripts/bivy.js"),
      ...words,
    ]);
    assert.equal(status, 0, output);
  }
  assert.ok(fs.existsSync(path.join(root, "dist/index.html")));
});

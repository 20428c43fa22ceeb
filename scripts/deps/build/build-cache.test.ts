import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { describe, it } from "node:test";
import fc from "fast-check";
import { shortHash } from "../../base/files.ts";
import { Problem } from "../../base/problem.ts";
import { cacheFile, readCached } from "../../bootstrap/cache.js";
import { Context } from "../../formats/context.ts";
import { readPages } from "../../project/pages.ts";
import { loadProject } from "../../project/project.ts";
import { emptyFolder, installed, project, read, snapshot, write } from "../../testing/scratch.ts";
import { copyDeps } from "../copy-deps.ts";
import { makePlan } from "../plan.ts";

const NAMES = ["ant", "bee", "cat", "dog"];

/** Ways to write a package that exports `a` and `b`, and uses the package `other`. */
const SHAPES = {
  module: (other) => ({
    "index.js": `import { a as x } from "${other}"; import { n } from "./part.js"; export const a = n, b = () => x;`,
    "part.js": "export const n = 0;",
  }),
  stars: (other) => ({
    "index.js": `export * from "${other}"; export { n as a } from "./part";`,
    "part/index.js": "export const n = 0;",
  }),
  commonjs: (other) => ({
    "index.js": `exports.a = require("./part"); try { exports.b = require("${other}"); } catch {}`,
    "part.js": "module.exports = 0;",
  }),
  opaque: () => ({
    "index.js": `module.exports = Object.assign(() => Buffer.from("0"), { a: 1, b: 2, c: 3 });`,
  }),
  dual: (other) => ({
    "index.mjs": `import * as all from "${other}"; export const a = 0, b = all;`,
    "index.js": "exports.a = exports.b = 0;",
  }),
  classic: (other) => ({ "index.js": `var Shared = window.Shared || { a: 0, b: window.${other} };` }),
  leaf: () => ({
    "index.js": `export const a = process.env.NODE_ENV, b = new URL("./b.txt", import.meta.url);`,
    "b.txt": "0",
  }),
};
const DUAL = { exports: { import: "./index.mjs", require: "./index.js" } };
const IMPORTS = [
  `import { a as $a } from "$";`,
  `import { b as $b } from "$";`,
  `import * as $all from "$"; window.$ = $all;`,
  `import("$");`,
  `import "$";`,
];
const SETTINGS = [
  {},
  { trim: true },
  { trim: true, integrity: true },
  { alias: { bee: "dog" } },
  { trim: true, alias: { cat: false } },
  { format: { ant: "commonjs" } },
  { include: ["dog"] },
];

const name = fc.constantFrom(...NAMES);
const install = fc.record({
  install: name,
  shape: fc.constantFrom(...Object.keys(SHAPES)),
  other: name,
  version: fc.nat(2),
  // A package that declares nothing is built beside the rounds, and what it imports comes late.
  declares: fc.boolean(),
});
const imports = fc.record({
  imports: fc.uniqueArray(fc.tuple(name, fc.constantFrom(...IMPORTS)), {
    minLength: 1,
    maxLength: 4,
    selector: String,
  }),
});
const change = fc.oneof(
  install,
  imports,
  fc.record({ remove: name }),
  fc.record({ patch: name, file: fc.nat(), digit: fc.nat(9) }),
  fc.record({ shadow: name }),
  fc.record({ settings: fc.constantFrom(...SETTINGS) }),
);

function apply(root, step) {
  const folder = path.join(
    root,
    "node_modules",
    step.install ?? step.remove ?? step.patch ?? step.shadow ?? "",
  );
  if (step.install || step.remove) fs.rmSync(folder, { recursive: true, force: true });
  if (step.install) {
    const other = step.other === step.install ? NAMES.find((each) => each !== step.other) : step.other;
    const manifest = {
      version: `1.0.${step.version}`,
      ...(step.declares && { peerDependencies: { [other]: "*" } }),
      ...(step.shape === "dual" && DUAL),
    };
    write(root, installed(step.install, SHAPES[step.shape](other), manifest));
  }
  if (step.imports)
    write(root, { "src/main.ts": step.imports.map(([each, line]) => line.replaceAll("$", each)).join("\n") });
  if (step.settings)
    write(root, {
      "package.json": {
        type: "module",
        dependencies: step.settings.trim && { ant: "*", dog: "*" },
        bivy: step.settings,
      },
    });
  if (!fs.existsSync(folder)) return;
  // "./part" now means this file, and no file that was read has changed.
  if (step.shadow && fs.existsSync(path.join(folder, "part")))
    write(folder, { "part.js": "export const n = 7;" });
  if (step.patch) {
    const files = Object.entries(snapshot(folder)).filter(([file]) => file !== "package.json");
    const [file, text] = files[step.file % files.length];
    write(folder, { [file]: text.replace(/\d/, step.digit) });
  }
}

async function resultOf(root) {
  try {
    const { warnings, packages } = await copyDeps(root);
    const vendor = Object.entries(snapshot(path.join(root, "vendor"))).filter(
      ([file]) => !file.startsWith("bivy-loader"),
    );
    return { warnings, packages, page: read(root, "index.html"), vendor };
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return error.message.replaceAll(path.basename(root), "");
  }
}

/** The same project in a folder that no run has seen. */
function cleanCopyOf(root) {
  const copy = emptyFolder();
  fs.cpSync(root, copy, { recursive: true, filter: (file) => file !== path.join(root, "vendor") });
  return copy;
}

/** The names of the packages that `work` has built, as opposed to taken from the cache. */
async function builtBy(root, work) {
  const index = `builds-${shortHash([root])}.json`;
  const builds = () => (readCached(index) ? JSON.parse(readCached(index)).value.builds : []);
  const before = builds().map(({ archive }) => archive);
  await work();
  return builds()
    .flatMap(({ archive, key }) => (before.includes(archive) ? [] : JSON.parse(key)[1]))
    .sort();
}

describe("a cached run", () => {
  it("gives the same bytes as a clean one, whatever is added, removed, upgraded, patched or set", async () => {
    let successes = 0;
    const start = fc.tuple(
      ...NAMES.map((each) => install.map((step) => ({ ...step, install: each }))),
      imports,
      fc.record({ settings: fc.constantFrom(...SETTINGS) }),
    );
    const property = fc.asyncProperty(
      start,
      fc.array(change, { minLength: 5, maxLength: 5 }),
      async (first, changes) => {
        const root = project();
        for (const step of first) apply(root, step);
        await resultOf(root);
        for (const step of changes) {
          apply(root, step);
          const cached = await resultOf(root);
          assert.deepEqual(cached, await resultOf(cleanCopyOf(root)));
          if (cached.vendor) successes++;
        }
      },
    );
    await fc.assert(property, { seed: 14, numRuns: Number(process.env.RUNS ?? 12), endOnFailure: true });
    assert.ok(successes > 20, `Only ${successes} runs gave files to compare.`);
  });

  const files = {
    "src/main.ts": `import { b } from "top"; import { a } from "aside";`,
    ...installed("top", SHAPES.module("low")),
    ...installed("low", SHAPES.leaf()),
    ...installed("aside", SHAPES.opaque()),
    ...installed("extra", SHAPES.opaque()),
  };

  it("builds only the package that was added or upgraded", async () => {
    const root = project(files);
    const after = (edit) => builtBy(root, () => copyDeps(write(root, edit)));
    assert.deepEqual(await after({}), ["aside", "low", "top"]);
    assert.deepEqual(await after({ "src/main.ts": `${files["src/main.ts"]} import "extra";` }), ["extra"]);
    assert.deepEqual(await after({ "src/main.ts": files["src/main.ts"] }), []);
    assert.deepEqual(await after(installed("low", SHAPES.leaf(), { version: "2.0.0" })), ["low"]);
    assert.match(Object.values(snapshot(path.join(root, "vendor"))).join(), /from "\.\.\/low@2\.0\.0-/);
  });

  it("builds for development only the packages that differ there", async () => {
    const root = project(files);
    await copyDeps(root);
    const context = new Context(loadProject(root), "development");
    for (const page of readPages(context.project)) context.scan(page);
    let plan;
    assert.deepEqual(await builtBy(root, async () => (plan = await makePlan(context))), ["low"]);
    assert.match(
      `${plan.folders.find(({ name }) => name.startsWith("low@")).files.get("low.js")}`,
      /"development"/,
    );
  });

  it("removes old archives that nothing lists, and leaves those that another run may be using", async () => {
    const root = project(files);
    await copyDeps(root);
    const [old, young] = [Date.now() - 3_600_000, Date.now()].map((time) =>
      cacheFile(`builds-${shortHash([root])}-${time}-unlisted.bin`),
    );
    for (const file of [old, young]) fs.writeFileSync(file, "");
    await copyDeps(root, { force: true });
    assert.deepEqual([old, young].map(fs.existsSync), [false, true]);
  });

  it("builds again what is damaged in the cache, though its size is right", async () => {
    const root = project(files);
    const whole = await resultOf(root);
    for (const ending of [".bin", ".json"]) {
      const names = fs.readdirSync(cacheFile("")).filter((name) => name.includes(shortHash([root])));
      for (const file of names.filter((name) => name.endsWith(ending)).map(cacheFile)) {
        const bytes = fs.readFileSync(file);
        fs.writeFileSync(file, ending === ".bin" ? bytes.fill(0) : `${bytes}`.replaceAll(".js", ".jz"));
      }
      fs.rmSync(path.join(root, "vendor"), { recursive: true });
      assert.deepEqual(await resultOf(root), whole);
    }
  });

  for (const trim of [false, true]) {
    it(`sees a change to a package's source map alone, or to a source that it names (trim: ${trim})`, async () => {
      const map = (content) => ({ version: 3, sources: ["../src/a.ts"], mappings: "AAAA", ...content });
      const root = project({
        "package.json": { bivy: { trim } },
        "src/main.ts": `import { a } from "ant"; console.log(a);`,
        ...installed("ant", {
          "index.js": "export const a = 1;\n//# sourceMappingURL=maps/all.json\n",
          "maps/other.txt": "",
          "src/a.ts": "ON_DISK",
        }),
      });
      await copyDeps(root);
      for (const [name, content, expected] of [
        ["maps/all.json", map({ sourcesContent: ["FIRST"] }), "FIRST"],
        ["maps/all.json", map({ sourcesContent: ["SECOND"] }), "SECOND"],
        ["maps/all.json", map(), "ON_DISK"],
        ["src/a.ts", "EDITED", "EDITED"],
      ]) {
        await copyDeps(write(root, { [`node_modules/ant/${name}`]: content }));
        assert.ok(
          Object.values(snapshot(path.join(root, "vendor")))
            .join()
            .includes(expected),
          expected,
        );
      }
    });
  }
});

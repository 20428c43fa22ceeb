import assert from "node:assert/strict";
import path from "node:path";
import { it } from "node:test";
import { listFiles } from "../scripts/base/files.ts";
import { isBare, relative } from "../scripts/base/paths.ts";
import { readModule } from "../scripts/js/record.ts";
import { HOME, read } from "../scripts/testing/scratch.ts";

/** The folders that all commands build on. Each may import from those before it. */
const CORE = ["bootstrap", "base", "js", "pages", "project", "hosts", "strip", "advice", "formats"].map(
  (name) => `scripts/${name}`,
);
/** The stages of a conversion, in order. `context.ts` sets them up. */
const STAGES = ["runtime/", "esbuild.ts", "resolve/", "inspect/", "convert/", "link/", "context.ts"];

/** The other folders that each may import from. */
const LAYERS = {
  "packages/datakit/src": [],
  "src/lib": [],
  "src/viewer": ["src/lib"],
  ...Object.fromEntries(CORE.map((folder, index) => [folder, CORE.slice(0, index)])),
  "scripts/browser": ["scripts/base", "scripts/pages", "scripts/strip"],
  "scripts/check": CORE,
  "scripts/deps": CORE,
  "scripts/prod": CORE,
  "scripts/library": CORE,
  "scripts/tasks": CORE,
  "scripts/lsp": [...CORE, "scripts/check"],
  "scripts/serve": [...CORE, "scripts/check", "scripts/deps", "scripts/browser"],
  "scripts/migrate": [...CORE, "scripts/starter"],
  "scripts/starter": [...CORE, "scripts/deps", "scripts/lsp"],
};

/** What each source imports, types included. */
const IMPORTS = new Map(
  ["scripts", "src", "packages/datakit/src"]
    .flatMap((folder) => listFiles(path.join(HOME, folder)))
    .map((file) => relative(HOME, file))
    .filter((name) => /(?<!\.test)\.ts$/.test(name))
    .map((name) => {
      const code = read(HOME, name).replace(/^(import|export) type \{/gm, "$1 {");
      const imports = readModule(name, code).references.filter(
        ({ kind, specifier }) => kind !== "url" && !isBare(specifier),
      );
      return [name, imports.map(({ specifier }) => path.posix.join(name, "..", specifier))];
    }),
);
const EDGES = [...IMPORTS].flatMap(([name, targets]) => targets.map((target) => [name, target]));
const show = (edges) => edges.map((edge) => edge.join(" → "));

it("imports run one way", () => {
  const isIn = (name, folder) => name.startsWith(`${folder}/`);
  const strays = Object.entries(LAYERS).flatMap(([folder, allowed]) =>
    EDGES.filter(
      ([name, target]) => isIn(name, folder) && ![folder, ...allowed].some((each) => isIn(target, each)),
    ),
  );
  assert.deepEqual(show(strays), []);
});

it("no stage of a conversion imports a later one", () => {
  const stageOf = (name) => STAGES.findIndex((stage) => name.startsWith(`scripts/formats/${stage}`));
  const inside = EDGES.filter(([name]) => name.startsWith("scripts/formats/"));
  assert.deepEqual(show(inside.filter(([name, target]) => stageOf(name) < Math.max(0, stageOf(target)))), []);
});

it("no module imports itself, however indirectly", () => {
  const cycles = [];
  const done = new Set();
  const visit = (name, trail) => {
    if (trail.includes(name)) return cycles.push([...trail.slice(trail.indexOf(name)), name]);
    if (done.has(name)) return;
    for (const target of IMPORTS.get(name) ?? []) visit(target, [...trail, name]);
    done.add(name);
  };
  for (const name of IMPORTS.keys()) visit(name, []);
  assert.deepEqual(show(cycles), []);
});

it("no two exported types of the tool have one name", () => {
  const types = [...IMPORTS.keys()]
    .filter((name) => name.startsWith("scripts/") && !name.startsWith("scripts/starter/blank/"))
    .flatMap((name) => read(HOME, name).match(/(?<=^export (?:interface|type|class) )\w+/gm) ?? []);
  assert.deepEqual(
    types.filter((type, index) => types.indexOf(type) < index),
    [],
  );
});

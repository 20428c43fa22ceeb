// The files of a new project, with and without the demo.
import fs from "node:fs";
import path from "node:path";
import { type Files, listFiles } from "../base/files.ts";
import { HOME, packageOf, relative } from "../base/paths.ts";
import { withInstalledManual } from "../bootstrap/compile.js";
import { PEERS_SETTING } from "../bootstrap/peers.js";
import { FIRST_BLOCK } from "../deps/block/block.ts";
import { specifiersWithTypes } from "../js/specifiers-with-types.ts";
import { addPackage, type AppManifest, packagesIn } from "./edit/manifest.ts";
import type { Packed } from "./pack/pack.ts";
import { fromHome, listed } from "./pack/package-files.ts";

const BLANK = path.join(HOME, "scripts/starter/blank");

/** The files and folders of the demo, where they lie in a clone and in a project. */
export const DEMO: string[] = [
  "src/viewer",
  "src/embed.ts",
  "styles/viewer",
  "data/summer-2026.json",
  "packages/datakit",
  "examples/islands",
];
export const DEMO_SCRIPTS: string[] = ["build:lib", "remove-demo"];

/** Those of a project's files that must be executable. */
export const PROGRAMS: string[] = [".ci/run"];

/** Files that a project has just as a clone does. */
const SHARED = [
  ".editorconfig",
  ".gitattributes",
  ".nojekyll",
  ".oxlintrc.json",
  ".prettierignore",
  ".prettierrc.json",
  ".yarnrc",
  ".yarnrc.yml",
  "src/htm.d.ts",
  "styles/page.css",
  "tsconfig.json",
  "vendor/README.md",
];

/** npm leaves these out of every package, so their text is kept here. A test holds them to the originals. */
export const UNPACKABLE: Record<string, string> = {
  ".gitignore":
    "node_modules/\n/dist/\n/coverage/\n/packages/*/dist/\n/.removed-demo/\n/.before-upgrade/\n/vendor/*\n!/vendor/README.md\n/.yarn/\n*.tgz\n!/scripts/bivy-*.tgz\n",
  ".npmrc": "omit-lockfile-registry-resolved=true\n",
};

const SCRIPTS = {
  start: "serve",
  "copy-deps": "copy-deps",
  "build:prod": "build",
  "build:lib": "build-lib",
  preview: "preview",
  test: "test",
  typecheck: "typecheck",
  lint: "lint",
  format: "format",
  "remove-demo": "remove-demo",
};

/** Settings that are off by default, so that older projects stay as they are. */
export const NEW_SETTINGS = { trim: true };

/** What every app imports, and what its tests and checks run on. */
export const APP_PACKAGES: string[] = ["htm", "preact"];
export const APP_TOOLS: string[] = ["@web/test-runner", "chai", "oxlint", "prettier", "typescript"];

export const TEST_TYPES: string[] = ["@types/chai", "@types/mocha"];

/** The files that are a blank project's own. In the template's folder, a leading _ stands for a dot. */
export function blankFiles(): Files {
  return new Map(
    listFiles(BLANK).map((file) => [
      relative(BLANK, file).replace(/^_/, "."),
      fs.readFileSync(file, "utf8").replace(/<!-- bivy:start.*bivy:end -->/, () => FIRST_BLOCK),
    ]),
  );
}

function demoFiles(): Files {
  const files = new Map([
    ...[...blankFiles()].filter(([name]) => !/^(src|styles)\//.test(name)),
    ...fromHome(listed([...DEMO, "!packages/*/dist", "index.html", "src/main.ts"])),
  ]);
  for (const [name, content] of files)
    if (/\.(ts|html|md)$/.test(name))
      files.set(name, withInstalledManual(withPartsFromPackage(`${content}`)));
  for (const [name, content] of files)
    if (name.endsWith(".test.ts")) files.set(name, `// @ts-nocheck\n${content}`);
  return files;
}

/** A clone has the reusable parts in src/lib, and a project imports them from the package. */
const withPartsFromPackage = (text: string): string =>
  text.replace(/(?:(?:\.\.?\/)+(?:src\/)?|\bsrc\/)lib\/(\w+)\.ts/g, "bivy/$1");

/** Bivy's own tests have no types, so a clone's tsconfig.json leaves tests out. */
const withTestsChecked = (tsconfig: string): string =>
  tsconfig.replace('"types": []', '"types": ["mocha"]').replace(/,\s*"exclude": \[.*\]/, "");

/** All but package.json, the lockfile and the packed copy. */
export function templateFiles(isBlank: boolean, checksTests = true): Files {
  const shared = fromHome(SHARED);
  if (checksTests) shared.set("tsconfig.json", withTestsChecked(`${shared.get("tsconfig.json")}`));
  return new Map([
    ...shared,
    ...Object.entries(UNPACKABLE),
    [".npmrc", UNPACKABLE[".npmrc"] + PEERS_SETTING],
    ...(isBlank ? blankFiles() : demoFiles()),
  ]);
}

export function templateManifest(name: string, files: Files, packed: Packed): AppManifest {
  const hasDemo = files.has("packages/datakit/package.json");
  const scripts = Object.entries(SCRIPTS).filter(([script]) => hasDemo || !DEMO_SCRIPTS.includes(script));
  const { pages, ...settings } = packed.manifest.bivy as { pages?: string[] };
  const manifest: AppManifest = {
    name,
    version: "0.1.0",
    private: true,
    type: "module",
    engines: packed.manifest.engines,
    workspaces: hasDemo ? ["packages/*"] : undefined,
    scripts: Object.fromEntries(
      scripts.map(([script, command]) => [script, `node scripts/bivy.js ${command}`]),
    ),
    dependencies: {},
    devDependencies: {},
    bivy: { ...settings, ...NEW_SETTINGS, ...(hasDemo && { pages }) },
    allowScripts: packed.manifest.allowScripts,
  };

  const importsOf = (pattern: RegExp): string[] =>
    [...files].flatMap(([file, text]) =>
      pattern.test(file)
        ? specifiersWithTypes(file, `${text}`).map(({ specifier }) => packageOf(specifier))
        : [],
    );
  const [ofApp, ofTests] = [importsOf(/(?<!\.test)\.ts$/), importsOf(/\.test\.ts$/)];
  const { datakit: _, ...known } = packagesIn(packed.manifest);
  for (const [each, spec] of Object.entries({ ...known, bivy: `file:${packed.name}` })) {
    if (ofApp.includes(each)) addPackage(manifest, "dependencies", each, spec);
    else if (["bivy", ...APP_TOOLS, ...TEST_TYPES, ...ofTests].includes(each))
      addPackage(manifest, "devDependencies", each, spec);
  }
  return manifest;
}

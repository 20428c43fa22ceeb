// What counts as the demo, and how a project is left without it.
import fs from "node:fs";
import path from "node:path";
import { FIRST_BLOCK } from "../deps/block.ts";
import { isFile, listFiles } from "../project/files.ts";
import { HOME, isInside, relative } from "../project/paths.ts";
import { editManifest } from "./edit-manifest.ts";

const BLANK = path.join(HOME, "scripts/starter/blank");

const DEMO = [
  "src/viewer",
  "src/embed.ts",
  "styles/viewer",
  "data/summer-2026.json",
  "packages/datakit",
  "examples/islands",
  "pnpm-workspace.yaml",
];
const DEMO_DOCS = [
  "docs/viewer.md",
  "docs/libraries.md",
  "docs/performance.md",
  "docs/contributing.md",
  "docs/images",
];
/** Tests and benchmarks of Bivy itself, which an app has no use for. */
const BIVYS_OWN = ["e2e", "bench", "scripts/testing", "scripts/check/fixtures"];
const DEMO_PACKAGES = ["lucide", "preact-render-to-string", "axe-core", "puppeteer-core"];
const DEMO_SCRIPTS = ["bench", "build:lib", "remove-demo", "test:packages"];

const blankFiles = (): string[] => [...listFiles(BLANK).map((file) => relative(BLANK, file)), ".ci/run"];

function removedPaths(root: string): string[] {
  const tests = listFiles(path.join(root, "scripts")).filter(
    (file) => file.endsWith(".test.ts") && !isInside(path.join(root, "scripts/starter/blank"), file),
  );
  return [...DEMO, ...DEMO_DOCS, ...BIVYS_OWN, ...tests.map((file) => relative(root, file))];
}

/** All that `makeBlank` removes or overwrites. */
export function touchedPaths(root: string): string[] {
  return [...removedPaths(root), ...blankFiles(), "package.json", "docs"].filter((name) =>
    fs.existsSync(path.join(root, name)),
  );
}

export function makeBlank(root: string): void {
  for (const name of removedPaths(root)) fs.rmSync(path.join(root, name), { recursive: true, force: true });
  for (const folder of ["data", "packages", "examples"].map((name) => path.join(root, name))) {
    if (fs.existsSync(folder) && fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
  }
  for (const name of blankFiles()) fs.cpSync(path.join(BLANK, name), path.join(root, name));
  const page = path.join(root, "index.html");
  fs.writeFileSync(page, fs.readFileSync(page, "utf8").replace(/<!-- bivy:start.*bivy:end -->/, FIRST_BLOCK));

  editManifest(root, (manifest) => {
    for (const name of DEMO_PACKAGES)
      for (const list of [manifest.dependencies, manifest.devDependencies]) delete list?.[name];
    for (const name of DEMO_SCRIPTS) delete manifest.scripts?.[name];
    delete manifest.bin;
    delete manifest.files;
    if (!fs.existsSync(path.join(root, "packages"))) delete manifest.workspaces;
    const settings = manifest.bivy as { pages?: string[] } | undefined;
    if (settings?.pages) settings.pages = settings.pages.filter((name) => isFile(path.join(root, name)));
    if (settings?.pages?.length === 0) delete settings.pages;
  });
  for (const file of listFiles(path.join(root, "docs")).filter((name) => name.endsWith(".md")))
    dropDemoText(file);
}

/** A manual page marks what it says of the demo with <!-- demo --> and <!-- /demo -->. */
function dropDemoText(file: string): void {
  const text = fs.readFileSync(file, "utf8");
  fs.writeFileSync(file, `${text.replace(/^<!-- demo -->\n[^]*?^<!-- \/demo -->\n+/gm, "").trimEnd()}\n`);
}

// What makes a clone more than an app: Bivy's sources, tests and manual, and the package's part of package.json.
import fs from "node:fs";
import path from "node:path";
import { isFile } from "../base/files.ts";
import { HOME, relative } from "../base/paths.ts";
import { bundleForPackage } from "../bootstrap/compile.js";
import { addPackage, type AppManifest, appNameFor, packagesIn } from "./edit/manifest.ts";
import type { Packed } from "./pack/pack.ts";
import { bivysManifest } from "./pack/package-files.ts";
import { APP_PACKAGES } from "./template.ts";

/** Those of Bivy's own that no command imports. */
const UNIMPORTED = [
  "LICENSE",
  "bench",
  "e2e",
  "scripts/browser",
  "scripts/cli.test.ts",
  "scripts/testing",
  "scripts/tsconfig.json",
  "src/lib/types",
];
const FIELDS = "description license bin exports files peerDependencies peerDependenciesMeta".split(" ");
const SCRIPTS = ["bench", "postpack", "test:packages"];

export const isWithin = (places: string[], name: string): boolean =>
  places.some((place) => name === place || name.startsWith(`${place}/`));

/** Tells Bivy's files in the running clone from any that its owner has put beside them. */
export async function bivysFilesIn(files: string[]): Promise<string[]> {
  const { inputs } = await bundleForPackage();
  const tool = inputs.flatMap((file) => /^scripts\/[^/]+/.exec(relative(HOME, file)) ?? []);
  const parts = JSON.stringify(bivysManifest().exports).match(/src\/lib\/\w+(?=\.ts)/g) ?? [];
  const places = [
    ...UNIMPORTED,
    ...new Set(tool),
    ...parts.flatMap((part) => [part, `${part}.ts`, `${part}.test.ts`]),
    ...manualPages(),
  ];
  return files.filter((name) => isWithin(places, name));
}

/** The manual is all that its first pages lead to. */
function manualPages(): Set<string> {
  const pages = new Set(["README.md", "docs/tutorial.md", "docs/contributing.md"]);
  for (const page of pages) {
    if (!page.endsWith(".md") || !isFile(path.join(HOME, page))) continue;
    for (const [, link] of fs.readFileSync(path.join(HOME, page), "utf8").matchAll(/\]\(([^)#]+)/g)) {
      const target = path.posix.join(page, "..", link!);
      if (target.startsWith("docs/")) pages.add(target);
    }
  }
  return pages;
}

/** Makes a clone's package.json that of an app, which depends on the packed copy. */
export function leaveClone(root: string, manifest: AppManifest, packed: Packed): void {
  const { name, version, ...rest } = manifest;
  for (const field of Object.keys(manifest)) delete manifest[field];
  const app = name === "bivy" ? { name: appNameFor(root), version: "0.1.0" } : { name, version };
  Object.assign(manifest, app, { private: true }, rest);
  for (const field of FIELDS) delete manifest[field];
  for (const script of SCRIPTS) delete manifest.scripts?.[script];
  for (const each of APP_PACKAGES) {
    const spec = packagesIn(manifest)[each];
    if (spec) addPackage(manifest, "dependencies", each, spec);
  }
  addPackage(manifest, "devDependencies", "bivy", `file:${packed.name}`);
}

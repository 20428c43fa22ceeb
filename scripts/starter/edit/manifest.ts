// Edits to a project's package.json.
import fs from "node:fs";
import path from "node:path";
import { sortedByKey } from "../../base/sorted.ts";
import type { Manifest } from "../../project/project.ts";

export interface AppManifest extends Manifest {
  private?: boolean;
  overrides?: Record<string, unknown>;
  [field: string]: unknown;
}

const LISTS = ["dependencies", "devDependencies"] as const;

/** `like` is a text whose indentation and line ends it should have. */
export function asJson(value: unknown, like = ""): string {
  const text = `${JSON.stringify(value, null, /^[ \t]+(?=")/m.exec(like)?.[0] ?? 2)}\n`;
  return like.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text;
}

/** The text for a project's package.json, in the layout that it has now. */
export const manifestText = (root: string, manifest: Manifest): string =>
  asJson(manifest, fs.readFileSync(path.join(root, "package.json"), "utf8"));

/** "My App" gives "my-app". */
export function appNameFor(root: string): string {
  const name = path
    .basename(root)
    .toLowerCase()
    .replace(/[^a-z\d]+/g, "-")
    .replace(/^-|-$/g, "");
  // In a package called bivy, "bivy/islands" would mean that package itself.
  return name && name !== "bivy" ? name : "my-app";
}

export const packagesIn = (manifest: Manifest): Record<string, string> => ({
  ...manifest.dependencies,
  ...manifest.devDependencies,
});

export function dropPackage(manifest: Manifest, name: string): void {
  for (const list of LISTS) delete manifest[list]?.[name];
}

/** Lists a package in its alphabetical place, as npm would. */
export function addPackage(
  manifest: Manifest,
  list: (typeof LISTS)[number],
  name: string,
  spec: string,
): void {
  dropPackage(manifest, name);
  manifest[list] = Object.fromEntries(sortedByKey(Object.entries({ ...manifest[list], [name]: spec })));
}

/** Lets in packages that name Preact 10, in a project whose settings for npm are its own. Ours have peers.ts. */
export function overridePreact(manifest: AppManifest): void {
  if (packagesIn(manifest).preact) manifest.overrides = { preact: "$preact", ...manifest.overrides };
}

import fs from "node:fs";
import path from "node:path";
import { refuseUtf16 } from "../base/encoding.ts";
import { isFile, isFolder } from "../base/files.ts";
import { isAbsoluteUrl, type WebRoot } from "../base/paths.ts";
import { Problem } from "../base/problem.ts";
import { readSettings, type Settings } from "./settings.ts";

/** The parts of a package.json that Bivy reads. */
export interface Manifest {
  name?: string;
  version?: string;
  description?: string;
  keywords?: unknown;
  license?: unknown;
  type?: string;
  exports?: unknown;
  browser?: unknown;
  sideEffects?: unknown;
  imports?: Record<string, unknown>;
  workspaces?: string[] | { packages?: string[] };
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  peerDependenciesMeta?: Record<string, { optional?: boolean }>;
  optionalDependencies?: Record<string, string>;
  scripts?: Record<string, string>;
  bin?: string | Record<string, string>;
  files?: string[];
  bivy?: unknown;
}

export interface Project {
  root: string;
  web: WebRoot;
  /** Where copy-deps writes. */
  vendor: string;
  manifest: Manifest;
  settings: Settings;
  /** What --mode gave. For the project's own "imports", it takes the place of "production" or "development". */
  mode?: string;
}

export function loadProject(folder: string, mode?: string): Project {
  const file = path.resolve(folder, "package.json");
  if (!isFile(file)) {
    throw new Problem(
      `There is no package.json in ${path.dirname(file)}.`,
      "Run this in the project's folder, or make one: npm init -y",
    );
  }
  return projectOf(fs.realpathSync(folder), readManifest(file), mode);
}

export function projectOf(root: string, manifest: Manifest, mode?: string): Project {
  const settings = readSettings(manifest.bivy);
  const web = webRootOf(root, settings);
  return { root, web, vendor: path.join(web.folder, "vendor"), manifest, settings, mode };
}

export const hasFragments = ({ settings }: Pick<Project, "settings">): boolean =>
  Object.keys(settings.fragments).length > 0;

function webRootOf(root: string, settings: Settings): WebRoot {
  const { webRoot = ".", base } = settings;
  const folder = path.resolve(root, webRoot);
  if (!isFolder(folder)) {
    throw new Problem(
      `Cannot find the folder "${webRoot}", named by the "webRoot" setting in package.json.`,
      "Give the path of the folder that your server hands out, from the folder of package.json.",
    );
  }
  const isIncluded = hasFragments({ settings });
  if (!isIncluded && isAbsoluteUrl(base)) {
    throw new Problem(
      `The setting "base" in package.json names another origin, which only "fragments" can use.`,
      'Write a path, such as "/app/".',
    );
  }
  // A page's URLs are relative, so it works from any path.
  return { folder, url: isIncluded ? base : "/" };
}

/** The file from which the settings' specifiers are resolved. */
export const manifestFileOf = ({ root }: Project): string => path.join(root, "package.json");

export function readManifest(file: string): Manifest {
  try {
    // `trim` also drops a byte-order mark.
    return { ...JSON.parse(fs.readFileSync(file, "utf8").trim()) };
  } catch (error) {
    if (isFile(file)) refuseUtf16(fs.readFileSync(file), path.relative(".", file));
    throw new Problem(
      `${path.relative(".", file)} is not valid JSON: ${(error as Error).message}`,
      "Correct it, and try again.",
    );
  }
}

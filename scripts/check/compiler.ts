import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { installedFolder, locateOrInstall } from "../base/installed.ts";
import { HOME } from "../base/paths.ts";
import { Problem } from "../base/problem.ts";

export type TypeScriptAst = typeof import("typescript/ast");
export type Compiler = typeof import("typescript/async") &
  typeof import("typescript/fs") & {
    syntax: TypeScriptAst;
    /** The script that runs `tsc`. */
    tsc: string;
  };

const PARTS = ["async", "fs", "ast", "package.json"];

/**
 * The client of TypeScript's native compiler, which starts the right binary for the platform and
 * lets it read files from memory. The project's own version comes first, if it is new enough to have one.
 */
export async function loadCompiler(root: string): Promise<Compiler> {
  const parts = locateOrInstall("typescript", root, () => locateCompiler(root));
  if (!parts) {
    throw new Problem(
      `Checking types needs TypeScript 7.1 or later, which is not installed in ${root}.`,
      "Install it: npm install --save-dev typescript@7",
    );
  }
  const [client, files, syntax] = await Promise.all(
    parts.slice(0, -1).map((file) => import(pathToFileURL(file).href)),
  );
  return { ...client, ...files, syntax, tsc: path.join(parts.at(-1)!, "../bin/tsc") };
}

export function locateCompiler(root: string): string[] | undefined {
  return locateFrom(root) ?? locateFrom(HOME);
}

function locateFrom(root: string): string[] | undefined {
  // Node remembers that a package was missing, and an editor's server must find it once it is installed.
  if (!installedFolder("typescript", root)) return;
  const { resolve } = createRequire(path.join(root, "package.json"));
  try {
    return PARTS.map((part) => resolve(`typescript/${part}`));
  } catch {
    return undefined;
  }
}

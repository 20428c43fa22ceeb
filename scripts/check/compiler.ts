import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { Problem } from "../base/problem.ts";

export type Syntax = typeof import("typescript/ast");
export type Compiler = typeof import("typescript/async") &
  typeof import("typescript/fs") & {
    syntax: Syntax;
    /** The script that runs `tsc`. */
    tsc: string;
  };

const PARTS = ["async", "fs", "ast", "package.json"];

/**
 * The client of TypeScript's native compiler, which starts the right binary for the platform and
 * lets it read files from memory. The project's own version comes first, if it is new enough to have one.
 */
export async function loadCompiler(root: string): Promise<Compiler> {
  const parts = locateCompiler(root);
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
  return locateFrom(path.join(root, "package.json")) ?? locateFrom(import.meta.url);
}

function locateFrom(importer: string): string[] | undefined {
  const { resolve } = createRequire(importer);
  // Node remembers that a package was missing, and an editor's server must find it once it is installed.
  const isIn = (folder: string): boolean => fs.existsSync(path.join(folder, "typescript/package.json"));
  try {
    return resolve.paths("typescript")?.some(isIn)
      ? PARTS.map((part) => resolve(`typescript/${part}`))
      : undefined;
  } catch {
    return undefined;
  }
}

import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { Problem } from "../base/problem.ts";

export type Compiler = typeof import("typescript/async") & typeof import("typescript/fs");

/**
 * The client of TypeScript's native compiler, which starts the right binary for the platform and
 * lets it read files from memory. The project's own version comes first, if it is new enough to have one.
 */
export async function loadCompiler(root: string): Promise<Compiler> {
  const [client, files] = locateCompiler(root) ?? [];
  if (client && files) return { ...(await import(client)), ...(await import(files)) };
  throw new Problem(
    `Checking types needs TypeScript 7.1 or later, which is not installed in ${root}.`,
    "Install it: npm install --save-dev typescript@7",
  );
}

export function locateCompiler(root: string): (string | undefined)[] | undefined {
  return [path.join(root, "package.json"), import.meta.url]
    .map((importer) => ["typescript/async", "typescript/fs"].map((name) => locate(name, importer)))
    .find((urls) => urls.every(Boolean));
}

function locate(name: string, importer: string): string | undefined {
  try {
    return pathToFileURL(createRequire(importer).resolve(name)).href;
  } catch {
    return undefined;
  }
}

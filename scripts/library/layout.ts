import path from "node:path";
import { type Files, isFile } from "../base/files.ts";
import { relative } from "../base/paths.ts";
import { Problem } from "../base/problem.ts";
import type { Project } from "../project/project.ts";

export interface Layout {
  source: string;
  /** The built module's name in dist/. */
  module: string;
  /** The path of its types in dist/. */
  types?: string;
}

const EXAMPLE =
  '"exports": { ".": { "bivy": "./src/index.ts", "types": "./dist/types/index.d.ts", "default": "./dist/my-library.js" } }';

/** What to build, and under which names, as the library's `exports` say. */
export function layoutOf({ root, manifest }: Project): Layout {
  const exports = Object(manifest.exports);
  const {
    bivy,
    types,
    default: built = Object(exports["."] ?? exports).import,
  } = Object(exports["."] ?? exports);
  const where = relative(".", path.join(root, "package.json"));
  const inDist = (file: unknown, shape: RegExp): string | undefined =>
    typeof file === "string" ? shape.exec(file)?.[1] : undefined;
  const module = inDist(built, /^\.\/dist\/([^/\\]+\.m?js)$/);
  const typesFile = inDist(types, /^\.\/dist\/((?:\w[\w.-]*\/)*[^/\\]+\.d\.ts)$/);
  if (typeof bivy !== "string" || !module || (types && !typesFile)) {
    throw new Problem(
      `${where} does not name a library's source, and its module and types in dist/.`,
      `Write it like this: ${EXAMPLE}`,
    );
  }
  const source = path.join(root, bivy);
  if (!isFile(source))
    throw new Problem(`Cannot find "${bivy}", named by "exports" in ${where}.`, "Correct the path.");
  return { source, module, types: typesFile };
}

/** A package whose `exports` lead nowhere must not get as far as being published. */
export function requireExported({ root, manifest }: Project, files: Files): void {
  const named = [...JSON.stringify(manifest.exports).matchAll(/:"\.\/dist\/([^"*]+)"/g)].map(
    ([, name]) => name!,
  );
  const absent = named.find((name) => !files.has(name));
  if (!absent) return;
  const where = relative(".", path.join(root, "package.json"));
  throw new Problem(
    `"exports" in ${where} names dist/${absent}, which is not built.`,
    'Only "." is built. Export the rest from there.',
  );
}

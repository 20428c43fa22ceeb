// What a project's files import, so that nothing is removed from under them.
import fs from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import { isFile } from "../../base/files.ts";
import { packageOf } from "../../base/paths.ts";
import type { Manifest } from "../../project/project.ts";

export interface ProjectUsage {
  /** The given files, and all that they import, however indirectly. */
  files: Set<string>;
  packages: Set<string>;
}

/** Code can be in a file of any name: a server's template, a shell script, a Makefile. */
const PROSE_OR_DATA = /\.(md|txt|[ct]sv|json|lock)$/;
const LARGEST_SOURCE = 4e6;
/** No one parser reads all of those. A match too many, as in a comment, only keeps something. */
const NAMED =
  /\b(?:from|import|require|resolve|url|types\s*=)\s*\(?\s*["'`]([^"'`\s]+)|node_modules\/([^"'`\s]+)|\bnpx ([\w@/-]+)/g;

function specifiersOf(file: string): string[] {
  const isConfig = /\b[jt]sconfig[^\\/]*\.json$/.test(file);
  if ((PROSE_OR_DATA.test(file) && !isConfig) || fs.statSync(file).size > LARGEST_SOURCE) return [];
  const text = fs.readFileSync(file, "utf8");
  if (isConfig) return /"types"\s*:\s*\[([^\]]*)/.exec(text)?.[1]!.match(/[\w@./-]+/g) ?? [];
  return text.includes("\0") ? [] : [...text.matchAll(NAMED)].map((match) => match.findLast(Boolean)!);
}

export function usageOf(root: string, names: Iterable<string>): ProjectUsage {
  const usage: ProjectUsage = { files: new Set(names), packages: new Set() };
  // A Set's loop also visits what is added on the way.
  for (const name of usage.files) {
    for (const specifier of specifiersOf(path.join(root, name))) {
      if (!specifier.startsWith(".")) {
        usage.packages.add(packageOf(specifier));
        if (isBuiltin(specifier)) usage.packages.add("node");
        continue;
      }
      const target = path.posix.join(name, "..", specifier);
      for (const file of [target, target.replace(/\.js$/, ".d.ts")])
        if (isFile(path.join(root, file))) usage.files.add(file);
    }
  }
  const types = [...usage.packages].map((name) => `@types/${name.replace(/^@(.*)\//, "$1__")}`);
  return { files: usage.files, packages: new Set([...usage.packages, ...types]) };
}

/** The words of a project's npm scripts and settings. Any of them may be a file or a package. */
function wordsOf({ scripts, imports, bivy }: Manifest): string[] {
  const text = JSON.stringify([Object.values(scripts ?? {}), imports, bivy]);
  return (text.match(/[\w@./-]+/g) ?? []).map((word) => word.replace(/^\.\//, ""));
}

/** What is in use when all of `files` but `doomed` stay, with this package.json. */
export function usageWithout(
  root: string,
  files: string[],
  doomed: Set<string>,
  manifest: Manifest,
): ProjectUsage {
  const words = wordsOf(manifest);
  const kept = files.filter(
    (name) => !doomed.has(name) || (words.includes(name) && name !== "scripts/bivy.js"),
  );
  const usage = usageOf(root, kept);
  for (const word of words) usage.packages.add(packageOf(word));
  return usage;
}

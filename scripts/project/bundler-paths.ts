// What a bundler makes of a specifier that a browser takes literally.
import path from "node:path";
import { isFile } from "../base/files.ts";
import { caseCorrector } from "../base/letter-case.ts";
import { relative } from "../base/paths.ts";

/** In the order in which Vite tries them. */
const ENDINGS = [".mjs", ".js", ".mts", ".ts", ".jsx", ".tsx", ".json"];
const QUERY = /\?(?:.*&)?(raw|url|inline|no-inline|worker|sharedworker|init)(?:&|$)/;

/** The file that a bundler, or a disk that ignores letter case, would find for a path. */
export function resolveLikeBundler(file: string): string | undefined {
  const stems = [file, file.replace(/\.(m?[jt]s|[jt]sx)$/, ""), path.join(file, "index")];
  const guesses = [file, ...stems.flatMap((stem) => ENDINGS.map((ending) => stem + ending))];
  const found = guesses.find(isFile);
  // Elsewhere a disk finds the file under any letter case, which a Linux host will not.
  if (found && process.platform === "linux") return found;
  const correctCase = caseCorrector(process.cwd());
  return found
    ? (correctCase(found) ?? found)
    : guesses.flatMap((guess) => correctCase(guess) ?? []).find(isFile);
}

/** Vite's `?raw`, `?url` and the like. */
export const hasBundlerQuery = (specifier: string): boolean => QUERY.test(specifier);

export const withoutQuery = (specifier: string): string => specifier.replace(/\?.*/s, "");

/** Unlike a URL it is not encoded, as TypeScript would not find "%5Bid%5D.ts". */
export function relativeSpecifier(importer: string, file: string): string {
  const steps = relative(path.dirname(importer), file);
  return steps.startsWith("../") ? steps : `./${steps}`;
}

// What is wrong with one of the project's own modules, and what to do about it.
import path from "node:path";
import { isFile } from "../base/files.ts";
import { caseCorrector, caseRemedy } from "../base/letter-case.ts";
import { isCode, isJsx, isTypeScript, relative } from "../base/paths.ts";
import { ModuleRecord } from "../js/record.ts";
import type { Reference } from "../js/references.ts";
import { insteadOfImport } from "./imports.ts";

/** Why a browser could not import one of the project's own files. */
export function faultOfImport(
  file: string,
  { specifier, type, local, forJsx }: Reference,
  where: string,
  exists = isFile(file),
): string | undefined {
  if (forJsx && !exists)
    return `Cannot find ${where}.\nThe source of JSX's imports cannot be a path. Write "#jsx" there, and add to package.json: "imports": { "#jsx/jsx-runtime": "./src/jsx-runtime.ts" }`;
  if (!exists)
    return `Cannot find ${where}.\n${remedyForMissing(specifier, file) ?? remedyForPart(specifier) ?? "Correct the path."}`;
  if (type || isCode(file) || file.endsWith(".css")) return;
  return `Browsers cannot import ${where}.\n${insteadOfImport(specifier, local)}`;
}

/** How to write a URL that leads to no `file`, if it is near one that does. */
export function remedyForMissing(written: string, file: string | undefined): string | undefined {
  const meant = file && fileMeantBy(file);
  if (!meant) return;
  if (meant.toLowerCase() === file.toLowerCase()) return caseRemedy(written, meant);
  if (isJsx(file)) return `The file is now named ${path.basename(meant)}. Write that.`;
  return `Browsers need the file's full name: ${relative(path.dirname(file), meant)}`;
}

/** Older projects hold copies of Bivy's parts, and code that is taken from one still names them. */
function remedyForPart(specifier: string): string | undefined {
  const part = /\/lib\/(islands|lazy|routes|theme|worker)\.ts$/.exec(specifier)?.[1];
  return part && `Correct the path, or import Bivy's own: "bivy/${part}".`;
}

/** The file that a bundler, or a disk that ignores letter case, would find for a path. */
export function fileMeantBy(file: string): string | undefined {
  const correctCase = caseCorrector();
  const stems = [file, file.replace(/\.[jt]sx?$/, ""), path.join(file, "index")];
  const guesses = stems.flatMap((stem) =>
    [".ts", ".js", ".tsx", ".jsx", ".json"].map((ending) => stem + ending),
  );
  return [file, ...guesses].map((guess) => correctCase(guess) ?? guess).find(isFile);
}

export function faultOfSyntax(key: string, code: string, message: string, where: string): string {
  const language = isTypeScript(key) ? "tsx" : "jsx";
  const needsJsx = !isJsx(key) && !new ModuleRecord(code, language).error;
  return `Syntax error at ${where}: ${message}\n${needsJsx ? `JSX belongs in a file whose name ends in .${language}.` : "Correct it, and try again."}`;
}

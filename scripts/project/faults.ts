// What is wrong with one of the project's own modules, and what to do about it.
import path from "node:path";
import { isFile } from "./files.ts";
import { outline } from "./outline.ts";
import { isCode, relative } from "./paths.ts";

const USE_HTM = "Use htm templates in a .ts file.";

/** Why a browser could not import one of the project's own files. */
export function faultOfImport(file: string, type: string | undefined, where: string): string | undefined {
  if (!isFile(file)) {
    const guesses = [
      `${file}.ts`,
      `${file}.js`,
      file.replace(/\.js$/, ".ts"),
      path.join(file, "index.ts"),
      path.join(file, "index.js"),
    ];
    const meant = guesses.find(isFile);
    const remedy = meant
      ? `Browsers need the file's full name: ${relative(path.dirname(file), meant)}`
      : "Correct the path.";
    return `Cannot find ${where}.\n${remedy}`;
  }
  if (type || isCode(file) || file.endsWith(".css")) return;
  if (/\.[jt]sx$/.test(file)) return `JSX needs a build step: ${where}.\n${USE_HTM}`;
  const remedy = file.endsWith(".json")
    ? 'Add: with { type: "json" }'
    : 'For its address, write new URL("./file", import.meta.url).';
  return `Browsers cannot import ${where}.\n${remedy}`;
}

export function faultOfSyntax(code: string, message: string, where: string): string {
  const isJsx =
    /<\/|\/>/.test(code) && outline(code, { lang: "tsx", sourceType: "module" }).errors.length === 0;
  return `Syntax error at ${where}: ${message}\n${isJsx ? `JSX needs a build step. ${USE_HTM}` : "Correct it, and try again."}`;
}

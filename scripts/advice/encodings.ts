// Browsers read modules and JSON as UTF-8 whatever they hold, and so do the loader and the build with styles and scripts.
import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import { isUtf16 } from "../base/encoding.ts";
import { isFile } from "../base/files.ts";
import { relative } from "../base/paths.ts";
import { lineAt } from "../base/text.ts";
import { innerText, type Page, scriptsOf, TYPESCRIPT } from "../pages/page.ts";
import type { Module, Scan } from "../project/module.ts";

const REMEDY = "Save it as UTF-8.";

/** For a page, its scripts and the JSON that they import. Gives the files of which nothing can be read. */
export function reportEncodings(
  { page, modules, classicScripts, problems, warnings }: Scan,
  root: string,
): Set<string> {
  const suspects = (scripts: Module[]): string[] =>
    scripts.flatMap(({ file, code }) => (file !== page.file && looksMisread(code) ? file : []));
  const data = [...modules.values()].flatMap(({ files }) =>
    [...files].flatMap(([{ kind }, file]) =>
      /^(static|dynamic)$/.test(kind) && file.endsWith(".json") && isFile(file) ? file : [],
    ),
  );
  const imported = new Set([...suspects([...modules.values()]), ...data]);
  const unreadable = new Set<string>();
  for (const file of new Set([
    ...imported,
    ...suspects(classicScripts),
    ...(isMisread(page) ? [page.file] : []),
  ])) {
    const fault = faultOfEncoding(file, root);
    if (!fault) continue;
    // A browser does read a classic script in UTF-16.
    if (fault.isUtf16 && imported.has(file)) unreadable.add(file);
    (unreadable.has(file) ? problems : warnings).push(fault.message);
  }
  return unreadable;
}

/** Whether a text that was read as UTF-8 may have been anything else. */
export const looksMisread = (text: string): boolean =>
  text.includes("\ufffd") || text.slice(0, 4).includes("\0");

/** What is wrong with a file's encoding, if anything is. */
export function faultOfEncoding(
  file: string,
  root: string,
): { message: string; isUtf16: boolean } | undefined {
  const [bytes, name] = [fs.readFileSync(file), relative(root, file)];
  if (isUtf16(bytes)) return { message: `${name} is saved as UTF-16.\n${REMEDY}`, isUtf16: true };
  if (isUtf8(bytes)) return;
  const text = bytes.toString();
  const place = `${name}:${lineAt(text, text.indexOf("\ufffd"))}`;
  return {
    message: `${place} is not UTF-8, but perhaps Windows-1252, so its letters can come out wrong.\n${REMEDY}`,
    isUtf16: false,
  };
}

/** A page may be in another encoding if it says so. But the code in it is compiled, and then read as UTF-8. */
function isMisread(page: Page): boolean {
  if (page.encoding === "utf8") return false;
  const saysUtf8 = page.elements.some(
    ({ name, attributes: { charset, content = "" } }) =>
      name === "meta" && /^utf-?8$/i.test(charset ?? /charset=\s*([\w-]+)/i.exec(content)?.[1] ?? ""),
  );
  const code = scriptsOf(page, "module", TYPESCRIPT).map((script) => innerText(page, script));
  return saysUtf8 || code.some((text) => /[\x80-\xff]/.test(text));
}

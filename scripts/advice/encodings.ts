// Browsers read modules and JSON as UTF-8 whatever they hold, and so do the loader and the build with styles and scripts.
import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import { isUtf16 } from "../base/encoding.ts";
import { isFile } from "../base/files.ts";
import { isImport } from "../js/references.ts";
import { innerText, type Page, scriptsOf, TYPESCRIPT } from "../pages/page.ts";
import type { Module, Scan } from "../project/module.ts";
import type { Finding } from "./finding.ts";

/** For a page, its scripts and the JSON that they import. An error is of a file of which nothing can be read. */
export function checkEncodings({ page, modules, classicScripts }: Scan): Finding[] {
  const suspects = (scripts: Module[]): string[] =>
    scripts.flatMap(({ file, code }) => (file !== page.file && looksMisread(code) ? file : []));
  const data = [...modules.values()].flatMap(({ files }) =>
    [...files].flatMap(([reference, file]) =>
      isImport(reference) && file.endsWith(".json") && isFile(file) ? file : [],
    ),
  );
  const imported = new Set([...suspects([...modules.values()]), ...data]);
  const all = new Set([...imported, ...suspects(classicScripts), ...(isMisread(page) ? [page.file] : [])]);
  // A browser does read a classic script in UTF-16.
  return [...all].flatMap((file) => checkEncodingOf(file, imported.has(file)));
}

/** Whether a text that was read as UTF-8 may have been anything else. */
export const looksMisread = (text: string): boolean =>
  text.includes("\ufffd") || text.slice(0, 4).includes("\0");

export function checkEncodingOf(file: string, needsUtf8 = false): Finding[] {
  const bytes = fs.readFileSync(file);
  const source = { file, code: bytes.toString() };
  const base = { rule: "encoding", source, remedy: "Save it as UTF-8." };
  if (isUtf16(bytes))
    return [
      {
        ...base,
        isError: needsUtf8,
        offset: 0,
        what: (at) => `${at.replace(/:1$/, "")} is saved as UTF-16.`,
      },
    ];
  const what = (at: string): string =>
    `${at} is not UTF-8, but perhaps Windows-1252, so its letters can come out wrong.`;
  return isUtf8(bytes) ? [] : [{ ...base, offset: source.code.indexOf("\ufffd"), what }];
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

// A browser finds no package from a stylesheet's @import, so such an import moves to a module.
import { codeStyle, lineEndOf, quoted } from "../advice/code-style.ts";
import type { Finding } from "../advice/finding.ts";
import { sourceOf } from "../advice/pages/addresses.ts";
import { isFile } from "../base/files.ts";
import { fileOfUrl } from "../base/paths.ts";
import { isStylesheet } from "../pages/page.ts";
import { entryScripts } from "../pages/page-scripts.ts";
import { readSheet } from "../pages/sheets.ts";
import type { Scan } from "../project/module.ts";
import { belowPackageSheets } from "./cdn/page.ts";
import type { Migration } from "./fixer.ts";

/** A package's sheet that has left one of the project's own is imported just before that one. */
export function* sheetImports({ draft, sheetImports: wanted }: Migration, scans: Scan[]): Generator<Finding> {
  const neededBy = (sheet: string | undefined): string[] => {
    const reached = new Set(sheet && isFile(sheet) ? [sheet] : []);
    for (const file of reached) {
      const imports = readSheet(file, draft.read(file)).urls.filter(({ isImport }) => isImport);
      for (const { url } of imports)
        for (const each of [fileOfUrl(url, file, draft.project.web) ?? ""].filter(isFile)) reached.add(each);
    }
    return [...new Set([...reached].flatMap((file) => wanted.get(file) ?? []))];
  };
  const base = { rule: "sheet-of-package", offset: 0, what: () => "", remedy: "" };
  for (const { page, modules } of wanted.size > 0 ? scans : []) {
    for (const module of modules.values()) {
      const has = new Set(module.references.map(({ specifier }) => specifier));
      for (const [{ whole }, target] of module.targets) {
        const missing = target.endsWith(".css") ? neededBy(target).filter((each) => !has.has(each)) : [];
        if (missing.length === 0) continue;
        const { quote, semicolon, lineEnd } = module.record.fact(codeStyle);
        const text = missing.map((each) => `import ${quote(each)}${semicolon}${lineEnd}`).join("");
        yield { ...base, source: module, fix: () => [{ start: whole.start, end: whole.start, text }] };
      }
    }
    const links = page.elements.filter(isStylesheet);
    const needs = links.map(({ attributes }) =>
      neededBy(fileOfUrl(attributes.href ?? "", page.referrer, page.web)),
    );
    const statements = needs
      .flat()
      .map((each) => `import ${quoted(each, '"')};`)
      .filter((each) => !page.text.includes(each));
    if (statements.length === 0) continue;
    const first = links[needs.findIndex((each) => each.length > 0)]!;
    const [at] = entryScripts(page).filter(({ start }) => start < first.start);
    const start = (at ?? first).start;
    const text = `<script type="module">${statements.join(" ")}</script>`;
    const fix: Finding["fix"] = () => {
      const moves = belowPackageSheets(draft, page, first.start);
      const place = moves.find((edit) => edit.start <= start && start < edit.end);
      if (place) place.text = page.text.slice(place.start, start) + text + lineEndOf(page.text);
      return place ? moves : [{ start, end: start, text }, ...moves];
    };
    yield { ...base, source: sourceOf(page), fix };
  }
}

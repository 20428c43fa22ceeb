// Which pages there are to move, and how their scripts start.
import path from "node:path";
import { quoted } from "../advice/code-style.ts";
import type { Finding } from "../advice/finding.ts";
import { rewriteOfAlias } from "../advice/imports/aliases.ts";
import { parseCdnUrl } from "../advice/imports/cdn-url.ts";
import { isInside, needsStripping, relative } from "../base/paths.ts";
import { Problem } from "../base/problem.ts";
import { applyEdits } from "../base/text.ts";
import { isTypeOnly } from "../js/scopes.ts";
import { type Element, isClassic, readPage, typeOf, TYPESCRIPT, urlIn } from "../pages/page.ts";
import { entryScripts, guessFile, inlineKey } from "../pages/page-scripts.ts";
import type { Module, Scan } from "../project/module.ts";
import type { Draft } from "./draft.ts";

const GENERATED = /(^|\/)(node_modules|dist|build|coverage|vendor)\//;

/** For a site with no bundler. Its pages share modules, so all that have any must move together. */
export function findPages(draft: Draft): void {
  const { settings } = draft.project;
  if (Object.keys(settings.fragments).length > 0) return;
  const names = [...draft.names].filter((name) => /\.html?$/.test(name) && !GENERATED.test(name));
  const depthOf = (name: string): number => name.split("/").length;
  const [index] = names
    .filter((name) => path.basename(name) === "index.html")
    .sort((a, b) => depthOf(a) - depthOf(b));
  const isSet = settings.webRoot !== undefined || settings.pages.length > 0;
  if (index && depthOf(index) > 1 && !isSet) draft.set("webRoot", path.posix.dirname(index));

  const { web } = draft.project;
  const others = names.filter((name) => {
    const file = draft.at(name);
    if (!isInside(web.folder, file) || file === path.join(web.folder, "index.html")) return false;
    const page = readPage(file, name, web);
    const usesCdn = page.elements.some(({ attributes }) =>
      parseCdnUrl(attributes.src ?? attributes.href ?? ""),
    );
    return usesCdn || (!isSet && entryScripts(page).length > 0);
  });
  if (others.length > 0) draft.set("pages", others);
  if (!index && others.length === 0 && !isSet)
    throw new Problem(
      `There is no page in ${draft.root}.`,
      "Run this in the folder of an app that has an index.html.",
    );
}

/** Vite serves any page, also one that its build was not told of. What it has built is no such page. */
export function findVitePages(draft: Draft): void {
  const { web } = draft.project;
  const others = [...draft.names].filter((name) => {
    const file = draft.at(name);
    if (!name.endsWith(".html") || !isInside(web.folder, file) || draft.moves.has(file)) return false;
    // A folder with a package.json of its own is another app.
    const folders = name.split("/").map((_, at, steps) => steps.slice(0, at).join("/"));
    if (
      file === path.join(web.folder, "index.html") ||
      folders.some((each) => each && draft.names.has(`${each}/package.json`))
    )
      return false;
    const page = readPage(file, name, web);
    return entryScripts(page).some(
      ({ attributes: { src } }) => src && needsStripping(guessFile(src, page) ?? ""),
    );
  });
  if (others.length > 0) draft.set("pages", others);
}

/** A script that needs the loader is left to it, and one that the bundler found from the root is found from its page. */
export function retagScripts(draft: Draft, scans: Scan[]): void {
  for (const { page, modules, addresses, needsLoader } of scans.filter((scan) => !scan.page.isFragment)) {
    // The loader's scripts may run after a deferred one, which needs the packages that are imported above it.
    const lastDeferred = page.elements.findLast((each) => isClassic(each) && "defer" in each.attributes);
    const isAwaited = (script: Element): boolean =>
      script.start < (lastDeferred?.start ?? 0) && modules.get(inlineKey(page, script))?.files.size === 0;
    const edits = entryScripts(page).map((script) => {
      const [{ start, inner, attributes }, file] = [script, addresses.get(script)];
      let text = page.text.slice(start, inner.start);
      if (
        needsLoader &&
        typeOf(script) === "module" &&
        (file || attributes.src === undefined) &&
        !isAwaited(script)
      )
        text = text.replace(
          /(?<=\stype\s*=\s*)(["']?)module\1/i,
          (_, sign) => `${sign || '"'}${TYPESCRIPT}${sign || '"'}`,
        );
      if (file && attributes.src === `/${relative(page.web.folder, file)}`)
        text = text.replace(attributes.src, () => urlIn(page, file).replace(/^\.\//, ""));
      return { start, end: inner.start, text };
    });
    const text = applyEdits(page.text, edits);
    if (text !== page.text && draft.canEdit(page.file)) draft.write(page.file, text);
  }
}

/** No browser sees an import of types, but an alias in one would need the `paths` that are taken out. */
export function* aliasedTypes(draft: Draft, module: Module): Generator<Finding> {
  const { record, code } = module;
  if (!record.language.startsWith("ts") || record.error) return;
  const statements = record.syntax.program.body.filter(isTypeOnly);
  const sources = statements.flatMap((each) => ("source" in each && each.source) || []);
  for (const { value, start, end } of sources) {
    const alias = draft.isPackage(value) ? undefined : rewriteOfAlias(draft.project, value, draft.aliases);
    if (!alias || alias.specifier === value) continue;
    const fix: Finding["fix"] = (fixer) => {
      fixer.addSubpathImport(alias.key, alias.target);
      return [{ start, end, text: quoted(alias.specifier, code[start]!) }];
    };
    yield { rule: "alias", source: module, offset: start, what: () => "", remedy: "", fix };
  }
}

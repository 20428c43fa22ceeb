// A page's scripts as entry points for esbuild.
import path from "node:path";
import type { Plugin } from "esbuild";
import { isFile } from "../../base/files.ts";
import { fileOfUrl, isTypeScript } from "../../base/paths.ts";
import { convertModule } from "../../formats/convert/convert-file.ts";
import type { Bundler } from "../../formats/link/bundler.ts";
import { type Generated, NAMESPACE } from "../../formats/link/generated.ts";
import { type Element, innerText } from "../../pages/page.ts";
import { entryScripts, inlineKey } from "../../pages/page-scripts.ts";
import type { Scan } from "../../project/scan.ts";

/** An entry point, as esbuild takes it. */
export interface NamedEntry {
  in: string;
  out: string;
}

export interface PageEntry extends NamedEntry {
  script: Element;
}

const INLINE = "inline:";

/** For the input of an inline script, as a metafile names it: its entry point. */
export function inlineEntryOf(input: string): string | undefined {
  const start = /^bivy:script-(\d+):/.exec(input)?.[1];
  return start && INLINE + start;
}

/** For such an input, its key in `Scan.modules`. */
export function inlineKeyOf({ page }: Scan, input: string): string | undefined {
  const point = inlineEntryOf(input);
  const script = point && entryScripts(page).find(({ start }) => INLINE + start === point);
  return script ? inlineKey(page, script) : undefined;
}

/** Gives a function that makes entry points, each named after its file and unlike the others. */
export function entryPointFactory(): (input: string, file: string) => NamedEntry {
  const taken = new Set<string>();
  return (input, file) => {
    const stem = path
      .parse(file)
      .name.replace(/^[_.]+/, "")
      .replace(/[^\w-]/g, "-");
    let out = stem;
    for (let count = 2; taken.has(out); count++) out = `${stem}${count}`;
    taken.add(out);
    return { in: input, out };
  };
}

/** Scripts from other sites, or from beyond the project, are left as they are. */
export function entriesOf({ page }: Scan, pointFor = entryPointFactory()): PageEntry[] {
  return entryScripts(page).flatMap((script) => {
    const { src } = script.attributes;
    if (src === undefined) return { script, ...pointFor(INLINE + script.start, "inline") };
    const file = fileOfUrl(src, page.referrer, page.web);
    return file && isFile(file) ? { script, ...pointFor(file, file) } : [];
  });
}

/** Serves inline scripts, and keeps tests out of an import such as `import(`./pages/${name}.ts`)`. */
export function ownSources(bundler: Bundler, { page }: Scan): Plugin {
  return {
    name: "own-sources",
    setup(build) {
      // "bivy:page:" before an entry point makes it something that generated code can import.
      build.onResolve({ filter: new RegExp(`^(${INLINE}|bivy:page:)`) }, ({ path: specifier }) => {
        const point = specifier.replace(/^bivy:page:/, "");
        if (!point.startsWith(INLINE)) return { path: path.resolve(bundler.output.folder, point) };
        const script = entryScripts(page).find(({ start }) => INLINE + start === point)!;
        const source = innerText(page, script);
        const key = inlineKey(page, script);
        const write: Generated["write"] = async () => ({
          contents: await convertModule(bundler, key, source),
          loader: isTypeScript(key) ? "ts" : "js",
          resolveDir: path.dirname(page.referrer),
        });
        return {
          namespace: NAMESPACE,
          path: `script-${script.start}:${page.name}`,
          pluginData: { file: page.file, source, write },
        };
      });
      build.onLoad({ filter: /\.(test|d)\.[jt]sx?$/, namespace: "file" }, ({ path: file }) =>
        bundler.packages.ownerOf(file) || bundler.scans.some(({ modules }) => modules.has(file))
          ? undefined
          : { contents: "" },
      );
    },
  };
}

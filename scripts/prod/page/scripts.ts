// The scripts of a page in dist/.
import type { Metafile } from "esbuild";
import { integrityOf } from "../../base/files.ts";
import type { Edit } from "../../base/text.ts";
import { assetsNeededBy } from "../../formats/convert/located-files.ts";
import { entryFor } from "../../formats/link/bundle.ts";
import type { Bundler } from "../../formats/link/bundler.ts";
import type { PackageImport } from "../../formats/link/package-imports.ts";
import type { ImportMap, Specifiers } from "../../pages/import-map.ts";
import { openingTag } from "../../pages/tags.ts";
import type { Scan } from "../../project/scan.ts";
import { graphOf, inRunOrder } from "../order/import-graph.ts";
import { splitBundle } from "../order/split.ts";
import { type BuiltSite, urlFrom } from "../site.ts";
import { outputOf } from "./chunks.ts";
import { entriesOf, entryPointFactory } from "./entries.ts";
import { RECOVERY_SCRIPT } from "./recovery.ts";

export interface PageScripts {
  /** What takes the place of the generated block. */
  head: string[];
  edits: Edit[];
  /** Whether the import map holds more than hashes. */
  needsMap: boolean;
  /** The code that the page can run. */
  code: string[];
  /** The URLs of modules that come from elsewhere. */
  externals: string[];
}

export async function pageScripts(
  site: BuiltSite,
  bundler: Bundler,
  scan: Scan,
  wanted: PackageImport[],
): Promise<PageScripts> {
  // Only an import map can serve these.
  const computed = wanted.filter(
    ({ isComputed, request }) => isComputed && (!request || scan.requests.includes(request)),
  );
  const urlOf = (name: string): string => urlFrom(scan.page, name);
  const pointFor = entryPointFactory();
  const entries = entriesOf(scan, pointFor);
  const modulesByName = new Set(computed.filter(({ as }) => as === "import").map((each) => each.path));
  const extras = new Map([...modulesByName].map((file) => [file, pointFor(entryFor(file), file)]));
  const { files: built, metafile } = await splitBundle(bundler, scan, entries, [...extras.values()]);

  const starts = new Map(
    entries.map((entry) => [entry, skipEmptyEntry(metafile, built, outputOf(bundler, metafile, entry))]),
  );
  for (const [name, text] of built) site.addChunk(name, text);
  const modules = [...built].filter(([name]) => name.endsWith(".js"));
  const hashes: Specifiers = Object.fromEntries(
    modules.map(([name, text]) => [urlOf(name), integrityOf(text)]),
  );
  const needed = inRunOrder(graphOf(metafile.outputs), [...starts.values()]);
  site.startScripts.set(scan.page.name, needed);

  const imports = Object.fromEntries(
    Object.entries(scan.ownMap.imports).filter(([, url]) => /^(https?:)?\/\//.test(url)),
  );
  for (const { as, specifier, path: place, files } of computed) {
    if (as === "import") imports[specifier] = urlOf(outputOf(bundler, metafile, extras.get(place)!));
    if (as === "file")
      imports[specifier] = urlOf(site.copy(place, await assetsNeededBy(site.context, place)));
    if (as === "folder") imports[specifier] = `${urlOf(site.copyFolder(place, files!))}/`;
  }
  const map: ImportMap = {
    ...(Object.keys(imports).length > 0 && { imports }),
    integrity: { ...scan.ownMap.integrity, ...hashes },
  };

  return {
    head: [
      `<script type="importmap">${JSON.stringify(map).replaceAll("<", "\\u003c")}</script>`,
      ...(modules.length > 0 ? [RECOVERY_SCRIPT] : []),
      ...needed
        .map(urlOf)
        .map((href) => openingTag("link", { rel: "modulepreload", href, integrity: hashes[href] })),
    ],
    edits: [...starts].map(([{ script }, start]) => {
      const attributes = {
        ...script.attributes,
        type: "module",
        src: urlOf(start),
        integrity: hashes[urlOf(start)],
      };
      return { ...script, text: `${openingTag("script", attributes)}</script>` };
    }),
    needsMap: map.imports !== undefined,
    code: modules.map(([, text]) => text),
    externals: Object.values(metafile.outputs).flatMap((output) =>
      output.imports.flatMap((each) => (each.external ? each.path : [])),
    ),
  };
}

/** The file that starts an entry. If all its code went into one shared chunk, that is it, which saves a request. */
function skipEmptyEntry(metafile: Metafile, built: Map<string, string>, name: string): string {
  const { imports } = metafile.outputs[name]!;
  const isImported = Object.values(metafile.outputs).some((output) =>
    output.imports.some((each) => each.path === name),
  );
  // Even with no input of its own, it may have to call a module that is wrapped.
  const onlyImports = /^\s*import ?"[^"]+";\s*(\/\/# .*\s*)?$/.test(built.get(name)!);
  if (isImported || !onlyImports || imports[0]!.external) return name;
  built.delete(name);
  built.delete(`${name}.map`);
  return imports[0]!.path;
}

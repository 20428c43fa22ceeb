// Entries of a hand-written import map whose key is a URL, such as "./src/api.js": "./src/fake-api.js".
import type { Plugin } from "esbuild";
import { isFile } from "../../base/files.ts";
import { fileOfUrl, isBare, relativeUrl } from "../../base/paths.ts";
import { filesMatching } from "../../base/patterns.ts";
import { lineAt } from "../../base/text.ts";
import type { Bundler } from "../../formats/link/bundler.ts";
import { resolveAsFile } from "../../formats/link/entries.ts";
import { isUrlLike } from "../../pages/import-map.ts";
import { mappedTarget } from "../../pages/own-map.ts";
import type { Scan } from "../../project/scan.ts";

/** Makes bundles follow one page's map as a browser does, and no other page's. */
export function importMapOptions(scan: Scan): Pick<Bundler, "mapOf" | "plugins"> {
  return { mapOf: scan, plugins: (bundler) => mappedUrls(bundler, scan) };
}

function mappedUrls(bundler: Bundler, scan: Scan): Plugin[] {
  const { imports, scopes } = scan.ownMap;
  if (![imports, ...Object.values(scopes)].flatMap(Object.keys).some(isUrlLike)) return [];
  warnOfUnmapped(bundler, scan);
  const plugin: Plugin = {
    name: "mapped-urls",
    setup(build) {
      build.onResolve({ filter: /^(\.*\/|https?:)/ }, (args) => {
        const importer = args.pluginData?.file ?? args.importer;
        const isImport = args.kind === "import-statement" || args.kind === "dynamic-import";
        const mapped = isImport && mappedTarget(scan, args.path, importer);
        if (!mapped) return;
        if (!isFile(mapped)) return { path: mapped, external: true };
        return args.with.type ? { path: mapped } : resolveAsFile(bundler, mapped);
      });
    },
  };
  return [plugin];
}

/** A computed import and `import.meta.resolve` are bundled by the file's own path. */
function warnOfUnmapped({ packages, warnings }: Bundler, scan: Scan): void {
  for (const { file, code, references } of scan.modules.values()) {
    for (const { kind, specifier, isPattern, start } of references) {
      if (kind === "url" || isBare(specifier) || !(isPattern || kind === "resolve")) continue;
      const place = fileOfUrl(specifier, file, scan.page.web);
      const covered = isPattern && place ? filesMatching(place) : [];
      const urls = [specifier, ...covered.map((each) => relativeUrl(`${file}/..`, each))];
      const mapped = urls.find((url) => mappedTarget(scan, url, file));
      if (!mapped) continue;
      warnings.add(
        `The import map of ${scan.page.name} replaces "${mapped}", but the build cannot do so at ${packages.nameOf(file)}:${lineAt(code, start)}.\nName the replacement there, or import the file by a plain string.`,
      );
    }
  }
}

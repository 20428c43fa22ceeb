// A service worker covers only the pages below its own folder, and is updated by its address. So it keeps its place.
import path from "node:path";
import type { Files } from "../base/files.ts";
import { encodePath, isInside, isTypeScript, relative, relativeUrl } from "../base/paths.ts";
import { quote } from "../formats/convert/code.ts";
import type { Conversion } from "../formats/convert/conversion.ts";
import type { Scan } from "../project/scan.ts";

interface Site {
  scans: Scan[];
  files: Files;
  keptInPlace: Set<string>;
}

/** Ships the worker, and gives its URL from `assets`. Nothing if it cannot keep its place. */
export async function placeServiceWorker(
  site: Site,
  assets: string,
  tools: Conversion,
  file: string,
): Promise<string | undefined> {
  const { web } = tools.project;
  const record = tools.inputs.record(file);
  const isPlain = !isTypeScript(file) && record.imports.length === 0;
  const isServedByOthers = site.scans.some(({ page }) => page.isFragment);
  if (tools.output.isInline || !isInside(web.folder, file) || (isServedByOthers && !isPlain)) {
    const remedy = tools.output.isInline
      ? "Upload it beside the page, and register it by a plain string."
      : "Write it in plain JavaScript with no imports, inside the web root.";
    tools.warnings.add(
      `The service worker ${tools.packages.nameOf(file)} cannot keep its address in this build, and so will not cover the page.\n${remedy}`,
    );
    return;
  }
  const name = relative(web.folder, file).replace(/\.[cm]?tsx?$/, ".js");
  if (!isPlain) {
    // The file at its place only starts the bundle, which can then find what it needs among the other hashed files.
    const bundle = path.posix.join(assets, await tools.bundleWorker(file));
    const url = quote(relativeUrl(path.dirname(name), decodeURIComponent(bundle)));
    site.files.set(name, record.hasModuleSyntax ? `import ${url};\n` : `importScripts(${url});\n`);
  } else site.keptInPlace.add(file);
  return `../${encodePath(name)}`;
}

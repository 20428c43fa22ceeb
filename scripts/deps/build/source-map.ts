import path from "node:path";
import { fileOfUrl, isAbsoluteUrl, relative } from "../../base/paths.ts";
import { lineAt } from "../../base/text.ts";
import type { Conversion } from "../../formats/convert/conversion.ts";
import type { BrowserReadyModule } from "./ready-module.ts";

type Tools = Pick<Conversion, "inputs" | "output">;

interface SourceMap {
  version: 3;
  file?: string;
  sourceRoot?: string;
  sources: string[];
  sourcesContent: string[];
  mappings: string;
}

/** Longer lines, on average, are minified. */
const LONGEST_LINES = 200;

/** A map for a file whose code keeps its lines and columns, or nothing if a bundler would make a better one. */
export function sourceMapOf(
  tools: Tools,
  file: string,
  { code, comments }: BrowserReadyModule,
): SourceMap | undefined {
  const url = comments.map(({ value }) => /^[#@] sourceMappingURL=(\S+)/.exec(value)?.[1]).findLast(Boolean);
  if (url) return publishedMap(tools, fileOfUrl(url, file, { folder: tools.output.folder, url: "/" }));

  const lines = lineAt(code, code.length);
  if (code.length > lines * LONGEST_LINES) return;
  // "AAAA" leads from the start of a line to the start of the source, and "AACA" to one line further down.
  const mappings = `AAAA${";AACA".repeat(lines - 1)}`;
  return { version: 3, sources: [relative(tools.output.folder, file)], sourcesContent: [code], mappings };
}

/** The package's own map, if it holds its sources, with their paths counted from the package's folder. */
function publishedMap({ inputs, output }: Tools, file?: string): SourceMap | undefined {
  if (!file || !inputs.isFile(file)) return;
  try {
    const { sourceRoot, file: _, ...map }: SourceMap = JSON.parse(inputs.text(file));
    if (!map.mappings || map.sources.some((_, index) => !map.sourcesContent[index])) return;
    const folder = relative(output.folder, path.dirname(file));
    const rebase = (source: string): string =>
      isAbsoluteUrl(source) ? source : path.posix.join(folder, source);
    return {
      ...map,
      sources: map.sources.map((source) => rebase(sourceRoot ? `${sourceRoot}/${source}` : source)),
    };
  } catch {
    return undefined; // Not a map that this can read.
  }
}

/** esbuild reads by itself the map that a file names, and any source that the map does not hold. They are inputs too. */
export function noteSourceMap({ inputs, output }: Tools, file: string): void {
  const code = inputs.text(file);
  const at = code.lastIndexOf("sourceMappingURL=");
  const url = at < 0 ? undefined : /=([^\s*]+)/.exec(code.slice(at, at + 1000))?.[1];
  const place = (name: string, referrer: string): string | undefined =>
    fileOfUrl(name, referrer, { folder: output.folder, url: "/" });
  const map = url && place(url, file);
  if (!map || !inputs.isFile(map)) return;
  const bytes = inputs.bytes(map);
  if (bytes.includes('"sourcesContent"')) return;
  try {
    const { sourceRoot, sources }: SourceMap = JSON.parse(`${bytes}`);
    for (const source of sources)
      inputs.exists(place(sourceRoot ? `${sourceRoot}/${source}` : source, map) ?? map);
  } catch {
    // esbuild cannot read it either.
  }
}

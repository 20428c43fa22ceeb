import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { formatSize } from "../base/files.ts";
import { table } from "../base/table.ts";
import type { BuiltSite } from "./site.ts";

/** Beyond this many, the smallest files are summed up in one line. */
const LISTED = 30;

/** A table of the site's files, raw and gzipped. */
export async function sizesOf(
  { files, startScripts }: Pick<BuiltSite, "files" | "startScripts">,
  folder = "dist/",
): Promise<string> {
  const shown = [...files].filter(([name]) => !/\.map$|^\./.test(name));
  const measured = shown.map(async ([name, content]) => {
    const gzipped = (await promisify(gzip)(content)).length;
    return [name, { raw: Buffer.byteLength(content), gzipped }] as const;
  });
  const sizes = new Map(await Promise.all(measured));
  const row = (label: string, names: string[]): string[] => {
    const sum = (key: "raw" | "gzipped"): string =>
      formatSize(names.reduce((total, name) => total + sizes.get(name)![key], 0));
    return [label, sum("raw"), sum("gzipped")];
  };
  const bySize = [...sizes.keys()].sort((a, b) => sizes.get(b)!.raw - sizes.get(a)!.raw);
  const rest = bySize.slice(LISTED);
  const rows = [
    [folder, "raw", "gzipped"],
    ...bySize
      .slice(0, LISTED)
      .sort()
      .map((name) => row(name, [name])),
    ...(rest.length > 0 ? [row(`${rest.length} smaller files`, rest)] : []),
    ["", "", ""],
    ...[...startScripts].sort().map(([page, names]) => row(`scripts to start ${page}`, names)),
  ];
  return table(rows).trimEnd();
}

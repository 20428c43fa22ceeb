// The scripts of a page in dist/.
import { entryFor } from "../formats/bundle.ts";
import { companionsOf } from "../formats/located-files.ts";
import type { Job } from "../formats/target.ts";
import type { Wanted } from "../formats/wanted.ts";
import path from "node:path";
import { integrityOf } from "../project/files.ts";
import type { ImportMap, Specifiers } from "../project/import-map.ts";
import { type Edit, openingTag } from "../project/page.ts";
import { relative, relativeUrl } from "../project/paths.ts";
import type { Scan } from "../project/scan.ts";
import { entriesOf } from "./entries.ts";
import { inRunOrder } from "./run-order.ts";
import { type Site, urlFrom } from "./site.ts";
import { DEFERRER, outputOf, type Point, splitBundle } from "./split.ts";

export interface PageScripts {
  /** What takes the place of the generated block. */
  head: string[];
  edits: Edit[];
  /** The code that the page can run. */
  code: string[];
  /** The URLs of modules that come from elsewhere. */
  externals: string[];
}

export async function pageScripts(
  site: Site,
  job: Job,
  scan: Scan,
  computed: Wanted[],
): Promise<PageScripts> {
  const { root } = site.context.project;
  const urlOf = (name: string): string => urlFrom(scan.page.name, name);
  const entries = entriesOf(scan, root);
  const lazy = [
    ...new Map(computed.filter(({ as }) => as === "import").map((wanted) => [wanted.path, wanted])).keys(),
  ];
  const points = distinctNames([
    ...entries.map(({ point, name }) => ({ in: point, out: name })),
    ...lazy.map((file) => ({ in: entryFor(file), out: path.parse(file).name })),
  ]);
  const { outputFiles, metafile } = await splitBundle(job, scan, points, entries.length);
  const built = new Map(
    outputFiles
      .filter((file) => !path.basename(file.path).startsWith(DEFERRER))
      .map((file) => [relative(root, file.path), file.text]),
  );

  // An entry whose code all went into a shared chunk is skipped over, which saves a request.
  const starts = entries.map((_, index) => {
    const output = outputOf(metafile, points[index]!);
    const [, only] = /^import"\.\/([^"]+)";\n\/\/#[^\n]*\n$/.exec(built.get(output)!) ?? [];
    if (
      !only ||
      Object.values(metafile.outputs).some(({ imports }) => imports.some((each) => each.path === output))
    )
      return output;
    built.delete(output);
    built.delete(`${output}.map`);
    return `${path.dirname(output)}/${only}`;
  });
  for (const [name, text] of built) site.files.set(name, text);
  for (const name of built.keys()) site.chunks.add(name);
  const modules = [...built].filter(([name]) => name.endsWith(".js"));
  const hashes: Specifiers = Object.fromEntries(
    modules.map(([name, text]) => [urlOf(name), integrityOf(text)]),
  );
  const needed = [...new Set(starts.flatMap((start) => inRunOrder(metafile.outputs, start)))];
  site.startScripts.set(scan.page.name, needed);

  const imports: Specifiers = Object.fromEntries(
    Object.entries(scan.ownMap.imports).filter(([, url]) => /^(https?:)?\/\//.test(url)),
  );
  for (const wanted of computed) {
    const point = points[entries.length + lazy.indexOf(wanted.path)];
    const name = wanted.as === "import" ? outputOf(metafile, point!) : await ship(site, wanted);
    if (name) imports[wanted.specifier] = urlOf(name) + (wanted.as === "folder" ? "/" : "");
  }
  const map: ImportMap = {
    ...(Object.keys(imports).length > 0 && { imports }),
    integrity: { ...scan.ownMap.integrity, ...hashes },
  };

  return {
    head: [
      `<script type="importmap">${JSON.stringify(map).replaceAll("<", "\\u003c")}</script>`,
      ...needed
        .map(urlOf)
        .map((href) => openingTag("link", { rel: "modulepreload", href, integrity: hashes[href] })),
    ],
    edits: entries.map(({ script }, index) => {
      const src = urlOf(starts[index]!);
      return {
        ...script,
        text: `${openingTag("script", { ...script.attributes, type: "module", src, integrity: hashes[src] })}</script>`,
      };
    }),
    code: modules.map(([, text]) => text),
    externals: Object.values(metafile.outputs).flatMap((output) =>
      output.imports.flatMap((each) => (each.external ? each.path : [])),
    ),
  };
}

function distinctNames(points: Point[]): Point[] {
  const taken = new Set<string>();
  return points.map((point) => {
    const stem = point.out.replace(/^[_.]+/, "").replace(/[^\w-]/g, "-");
    let out = stem;
    for (let count = 2; taken.has(out); count++) out = `${stem}${count}`;
    taken.add(out);
    return { ...point, out };
  });
}

/** Ships a file or a folder whose name is computed at run time, and gives its path in the site. */
async function ship(site: Site, { as, path: place, files }: Wanted): Promise<string | undefined> {
  if (as === "file") return site.copy(place, await companionsOf(site.context, place));
  if (as === "folder")
    return path.posix
      .join(site.copy(files![0]!, files), "..", decodeURI(relativeUrl(path.dirname(files![0]!), place)), ".")
      .replace(/\/$/, "");
}

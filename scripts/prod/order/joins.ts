// A lazy module is "joined" by making it import its page's script, which has run by then anyway. All that the page needs
// to start is then reached by the same entries, and so stays in one chunk: in order, and smaller than in pieces.
import path from "node:path";
import { isCode, relative } from "../../base/paths.ts";
import type { Bundler } from "../../formats/link/bundler.ts";
import type { Scan } from "../../project/scan.ts";
import type { NamedEntry } from "../page/entries.ts";
import type { BundledModules } from "./bundled-modules.ts";
import { inRunOrder } from "./import-graph.ts";
import { NAMESPACE_OF } from "./namespace-imports.ts";

/** The script of each joined module. Both go by their names as inputs. */
export type Joins = Map<string, string>;

/** With this guess from the project's own code, many pages need to be bundled only once. */
export function likelyJoins(
  { resolver, output }: Bundler,
  { modules, eager }: Scan,
  script: NamedEntry,
): Joins {
  if ([...eager].some((key) => modules.get(key)?.record.topLevelAwait !== undefined)) return new Map();
  const files = [...modules.values()].flatMap(({ file, references, lazyTargets }) =>
    references.flatMap((each) =>
      each.kind === "dynamic" ? (lazyTargets.get(each) ?? resolver.fileOf(each.specifier, file) ?? []) : [],
    ),
  );
  const inputOf = (file: string): string =>
    (eager.has(file) ? `${NAMESPACE_OF}:` : "") + relative(output.folder, file);
  const target = path.isAbsolute(script.in) ? relative(output.folder, script.in) : script.in;
  return new Map(files.map((file) => [inputOf(file), target]));
}

/** A module can be joined to the only script that leads to it. `extras` are entries that are no scripts of the page. */
export function possibleJoins(modules: BundledModules, scripts: string[], extras: string[]): Joins {
  const roots = [...scripts, ...extras];
  const eager = new Set(inRunOrder(modules.graph, roots));
  const lazy = modules.entries.filter((entry) => !eager.has(entry));
  const reached = roots.map((root) => modules.entriesAfter(root));
  // A script that awaits may be waiting for the very module that would wait for it.
  const withoutAwait = scripts.filter((script) => lazy.length > 0 && !modules.awaitBehind(script));
  const joins: Joins = new Map();
  for (const entry of lazy) {
    // None leads to it where the import() was shaken out, but esbuild makes an entry of it all the same.
    const [root = withoutAwait[0]!, other] = roots.filter((_, index) => reached[index]!.has(entry));
    const takesImport =
      entry.startsWith(NAMESPACE_OF) || ((isCode(entry) || entry.endsWith(".css")) && modules.isFile(entry));
    if (takesImport && !other && withoutAwait.includes(root)) joins.set(entry, root);
  }
  return joins;
}

/** Whether the bundle has no join but `joins`, and lacks none of those that matter. */
export function hasRightJoins(modules: BundledModules, joins: Joins): boolean {
  const sharesWith = (entry: string, script: string): boolean =>
    [...modules.loadedWith(script)].some(
      (input) => modules.loadedWith(entry).has(input) && !modules.isInert(input),
    );
  return (
    [...modules.joined].every((input) => joins.has(input)) &&
    [...joins].every(([entry, script]) => modules.joined.has(entry) || !sharesWith(entry, script))
  );
}

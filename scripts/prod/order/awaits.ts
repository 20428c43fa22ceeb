// Top-level await, which limits what a bundler can do about the order of modules.
import path from "node:path";
import type { Metafile } from "esbuild";
import { isFile } from "../../base/files.ts";
import { isCode, isTypeScript } from "../../base/paths.ts";
import { transform } from "../../formats/esbuild.ts";
import type { Bundle } from "../../formats/link/bundle.ts";
import type { Bundler } from "../../formats/link/bundler.ts";
import type { Scan } from "../../project/scan.ts";
import { inlineSourceOf } from "../page/entries.ts";
import { inRunOrder, isInCycle } from "./import-graph.ts";
import { wrappedWith } from "./wrapped.ts";

/** The line of a module's first top-level await. */
export async function awaitIn(code: string, name = ""): Promise<number | undefined> {
  if (!/\bawait\b/.test(code)) return;
  const loader = isTypeScript(name) ? "ts" : "js";
  return transform(code, { loader, supported: { "top-level-await": false }, logLevel: "silent" }).then(
    () => undefined,
    ({ errors }) => errors[0]?.location?.line,
  );
}

export interface Awaits {
  /** The inputs that await at their top level, or statically import one that does. */
  waiting: Set<string>;
  /** The file and line of an await that an input waits for. */
  placeFor(input: string): string;
}

export async function awaitsOf(
  { inputs: files, output, packages }: Bundler,
  scan: Scan,
  { metafile }: Bundle,
): Promise<Awaits> {
  const { inputs } = metafile;
  const places = new Map<string, string>();
  const looks = Object.keys(inputs).map(async (input) => {
    const inline = inlineSourceOf(scan, input);
    const file = inline ? scan.page.file : path.resolve(output.folder, input);
    if (!inline && !(isCode(file) && isFile(file))) return;
    const line = await (inline ? awaitIn(inline.code, inline.key) : awaitIn(files.text(file), file));
    if (line) places.set(input, `${packages.nameOf(file)}:${line}`);
  });
  await Promise.all(looks);
  const awaited = (input: string): string | undefined =>
    inRunOrder(inputs, input).find((each) => places.has(each));
  return {
    waiting: new Set(places.size > 0 ? Object.keys(inputs).filter(awaited) : []),
    placeFor: (input) => places.get(awaited(input)!)!,
  };
}

/**
 * esbuild wraps `roots`, and all that they lead to, in functions. Wrapped modules that wait, and import each other,
 * can wait for each other for ever. This finds one.
 */
export function deadlockedModule(
  { inputs }: Metafile,
  roots: string[],
  waiting: Set<string>,
): string | undefined {
  const wrapped = wrappedWith(inputs, roots);
  return [...waiting].find((input) => wrapped.has(input) && isInCycle(inputs, input));
}

/** With no chunks to load, every module that `import()` leads to is wrapped. */
export async function warnOfDeadlock(bundler: Bundler, scan: Scan, built: Bundle): Promise<void> {
  const lazy = Object.values(built.metafile.inputs).flatMap(({ imports }) =>
    imports.flatMap(({ kind, path: input, external }) =>
      kind === "dynamic-import" && !external ? input : [],
    ),
  );
  if (lazy.length === 0) return;
  const { waiting, placeFor } = await awaitsOf(bundler, scan, built);
  const stuck = deadlockedModule(built.metafile, lazy, waiting);
  if (!stuck) return;
  bundler.warnings.add(
    `${stuck} may never run in a single file: it is in an import cycle, and waits for the top-level await at ${placeFor(stuck)}.\nMove that await into a function, or break the cycle.`,
  );
}

// When esbuild splits a bundle, a shared chunk runs before its importer's other imports, whatever the source says.
// This finds the modules for which that would show.
import type { Metafile } from "esbuild";
import { parseSync } from "oxc-parser";
import { relative } from "../project/paths.ts";
import type { Scan } from "../project/scan.ts";

type Graph = Record<string, { imports: { path: string; kind: string; external?: boolean }[] }>;

/** What loads with `start`, in the order in which it runs. Works on inputs and on outputs. */
export function inRunOrder(graph: Graph, start: string, seen: Set<string> = new Set()): string[] {
  if (seen.has(start) || !graph[start]) return [];
  seen.add(start);
  const statics = graph[start].imports.filter(
    ({ kind, external }) => kind === "import-statement" && !external,
  );
  return [...statics.flatMap(({ path }) => inRunOrder(graph, path, seen)), start];
}

/** The modules that would run before one that the source puts first, and whose effects they may rely on. */
export function overtakers(metafile: Metafile, scan: Scan, root: string, pageEntries: string[]): string[] {
  const { inputs, outputs } = metafile;
  const effectful = withEffects(metafile, scan, root);
  const started = new Set(pageEntries.flatMap((entry) => inRunOrder(inputs, entry)));
  return Object.entries(outputs).flatMap(([output, { entryPoint }]) => {
    if (!entryPoint) return [];
    const emitted = inRunOrder(outputs, output).flatMap((chunk) => Object.keys(outputs[chunk]!.inputs));
    const position = new Map(emitted.map((input, index) => [input, index]));
    const hasRun = (input: string): boolean => !pageEntries.includes(entryPoint) && started.has(input);
    const written = inRunOrder(inputs, entryPoint).filter((input) => position.has(input) && !hasRun(input));

    let latestEffect = -1;
    let latestStyle = -1;
    return written.filter((input) => {
      const at = position.get(input)!;
      const isStyle = input.endsWith(".css");
      const overtakes =
        at < (isStyle ? latestStyle : latestEffect) &&
        !input.startsWith("bivy:runtime/") &&
        inputs[input]!.format !== "cjs";
      if (isStyle) latestStyle = Math.max(latestStyle, at);
      else if (effectful.has(input)) latestEffect = Math.max(latestEffect, at);
      return overtakes;
    });
  });
}

/** Own modules with a statement at their top level, and whatever is imported for its effect alone. */
function withEffects({ inputs }: Metafile, { modules }: Scan, root: string): Set<string> {
  const effectful = new Set<string>();
  for (const [key, { code, references }] of modules) {
    const input = relative(root, key);
    const { body } = parseSync(key, code).program;
    if (body.some(({ type }) => /(?<!Empty)Statement$/.test(type))) effectful.add(input);
    const bare = references.filter(
      ({ kind, names, namespace }) => kind === "static" && !namespace && names.length === 0,
    );
    for (const { path, original } of inputs[input]?.imports ?? []) {
      if (bare.some(({ specifier }) => specifier === original)) effectful.add(path);
    }
  }
  return effectful;
}

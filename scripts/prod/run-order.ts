// When esbuild splits a bundle, a shared chunk runs before its importer's other imports, whatever the source says.
// This finds the modules for which that would show.
import { resolve } from "node:path";
import type { Metafile } from "esbuild";
import { type Node, parseSync } from "oxc-parser";
import { relative } from "../project/paths.ts";
import { isForEffect } from "../project/references.ts";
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
  if (Object.entries(outputs).every(([name, { entryPoint }]) => entryPoint || !name.endsWith(".js")))
    return [];
  const hasEffect = effectTest(metafile, scan, root);
  const started = new Set(pageEntries.flatMap((entry) => inRunOrder(inputs, entry)));
  return Object.entries(outputs).flatMap(([output, { entryPoint }]) => {
    if (!entryPoint) return [];
    const emitted = inRunOrder(outputs, output).flatMap((chunk) => Object.keys(outputs[chunk]!.inputs));
    const position = new Map(emitted.map((input, index) => [input, index]));
    const hasRun = (input: string): boolean => !pageEntries.includes(entryPoint) && started.has(input);
    const written = inRunOrder(inputs, entryPoint).filter((input) => position.has(input) && !hasRun(input));

    return written.filter((input, index) => {
      if (input.startsWith("bivy:runtime/") || inputs[input]!.format === "cjs") return false;
      // Of stylesheets, only the order among themselves matters.
      const matters = (other: string): boolean =>
        input.endsWith(".css") ? other.endsWith(".css") : !other.endsWith(".css") && hasEffect(other);
      return written
        .slice(0, index)
        .some((other) => position.get(other)! > position.get(input)! && matters(other));
    });
  });
}

/** True for whatever is imported for its effect alone, and for own modules that do more than declare. */
function effectTest({ inputs }: Metafile, { modules }: Scan, root: string): (input: string) => boolean {
  const known = new Map<string, boolean>();
  for (const [key, { references }] of modules) {
    const bare = references.filter(isForEffect);
    for (const { path, original } of inputs[relative(root, key)]?.imports ?? []) {
      if (bare.some(({ specifier }) => specifier === original)) known.set(path, true);
    }
  }
  const doesSomething = (file: string): boolean => {
    const body = modules.has(file) ? parseSync(file, modules.get(file)!.code).program.body : [];
    const runsCode = (node: Node | null | undefined): boolean => {
      if (node?.type === "ExportNamedDeclaration" || node?.type === "ExportDefaultDeclaration")
        return runsCode(node.declaration);
      if (node?.type === "VariableDeclaration") return node.declarations.some(({ init }) => runsCode(init));
      return /(?<!Empty)Statement$|^(Call|New|Await|Assignment)Expression$/.test(node?.type ?? "");
    };
    return body.some(runsCode);
  };
  return (input) => known.get(input) ?? known.set(input, doesSomething(resolve(root, input))).get(input)!;
}

// When esbuild splits a bundle, a shared chunk runs before its importer's other imports, whatever the source says.
// This finds the modules for which that would show.
import { resolve } from "node:path";
import type { Metafile } from "esbuild";
import { type Node, parseSync } from "oxc-parser";
import { relative } from "../../base/paths.ts";
import { isSideEffectImport } from "../../js/references.ts";
import type { Scan } from "../../project/scan.ts";
import { inRunOrder, isInCycle } from "./import-graph.ts";
import { lateCallTest, wrappedInputs } from "./wrapped.ts";

/** The modules that would run before one that the source puts first, and whose effects they may rely on. */
export function modulesRunTooEarly(
  metafile: Metafile,
  scan: Scan,
  root: string,
  pageEntries: string[],
): string[] {
  const { inputs, outputs } = metafile;
  if (Object.entries(outputs).every(([name, { entryPoint }]) => entryPoint || !name.endsWith(".js")))
    return [];
  const hasEffect = effectTest(metafile, scan, root);
  const wrapped = wrappedInputs(inputs);
  const chunkOf = new Map(
    Object.entries(outputs).flatMap(([chunk, output]) =>
      Object.keys(output.inputs).map((input) => [input, chunk]),
    ),
  );
  const entries = Object.values(outputs).flatMap(({ entryPoint }) => entryPoint ?? []);
  const started = new Map(pageEntries.map((entry) => [entry, inRunOrder(inputs, entry)]));
  return Object.entries(outputs).flatMap(([output, { entryPoint }]) => {
    if (!entryPoint) return [];
    const emitted = inRunOrder(outputs, output).flatMap((chunk) => Object.keys(outputs[chunk]!.inputs));
    const position = new Map(emitted.map((input, index) => [input, index]));
    const isCalledAfter = lateCallTest(inputs, position, chunkOf, wrapped);
    const isPage = pageEntries.includes(entryPoint);
    // By then, the page's earlier scripts have run, or for a lazy module all of them.
    const before = isPage ? pageEntries.slice(0, pageEntries.indexOf(entryPoint)) : pageEntries;
    const done = new Set(before.flatMap((entry) => started.get(entry)!));
    const written = inRunOrder(inputs, entryPoint, done).filter((input) => position.has(input));

    // esbuild may enter a cycle at any of its modules, unless their chunk starts at this entry point alone.
    const isEnteredElsewhere = (input: string): boolean =>
      scan.modules.has(resolve(root, input)) &&
      entries.filter((entry) => chunkOf.get(entry) === chunkOf.get(input)).join() !== entryPoint &&
      isInCycle(inputs, input);

    return written.filter((input, index) => {
      if (isEnteredElsewhere(input)) return true;
      if (isRuntime(input) || inputs[input]!.format === "cjs") return false;
      // Of stylesheets, only the order among themselves matters. At the start, so does a package in another chunk.
      const matters = (other: string): boolean =>
        input.endsWith(".css")
          ? other.endsWith(".css")
          : !other.endsWith(".css") &&
            (hasEffect(other) || (isPage && !isRuntime(other) && chunkOf.get(other) !== chunkOf.get(input)));
      const passed = written
        .slice(0, index)
        .filter(
          (other) =>
            (position.get(other)! > position.get(input)! || isCalledAfter(other, input)) && matters(other),
        );
      // Within a chunk, a module with a namespace object is listed before its imports, but runs after them.
      const imported = new Set(passed.length > 0 ? inRunOrder(inputs, input) : []);
      return passed.some((other) => !imported.has(other) || chunkOf.get(other) !== chunkOf.get(input));
    });
  });
}

const isRuntime = (input: string): boolean => input.startsWith("bivy:runtime/");

/** True for whatever is imported for its effect alone, and for own modules that do more than declare. */
function effectTest({ inputs }: Metafile, { modules }: Scan, root: string): (input: string) => boolean {
  const known = new Map<string, boolean>();
  for (const [key, { references }] of modules) {
    const bare = references.filter(isSideEffectImport);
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

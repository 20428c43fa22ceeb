// esbuild shakes the members of a namespace only in the module that has the `import * as`. One that is passed on, as
// zod's `z` is, it keeps whole. So `z.string` becomes `z$0.string`, with `import * as z$0` of the module behind `z`.
import path from "node:path";
import { isBare, relative } from "../base/paths.ts";
import { type Edit, escapeRegExp } from "../base/text.ts";
import { virtualSpecifier } from "../formats/convert/code.ts";
import type { Conversion } from "../formats/convert/conversion.ts";
import { originOf, originsAlong } from "../formats/inspect/exports/export-origin.ts";
import { importedBy } from "../js/links.ts";
import { isAssigned, memberReadFrom, type Node } from "../js/nodes.ts";
import type { ModuleRecord } from "../js/record.ts";
import type { Reference } from "../js/references.ts";
import { mappedTarget } from "../pages/own-map.ts";
import type { Scan } from "../project/scan.ts";

export function importNamespacesDirectly(
  tools: Conversion,
  scans: Scan[],
  file: string,
  record: ModuleRecord,
): Edit[] {
  const isPackage = tools.packages.ownerOf(file) !== undefined;
  if (isPackage && !/from\s*["'][^.]/.test(record.code)) return [];
  const sources = new Map<string, string>();
  // Within a package, cycles are common, and there a new import could make a module run too soon.
  for (const reference of record.importsWhere((specifier) => !isPackage || isBare(specifier))) {
    const { specifier } = reference;
    const names = namesWithMembers(record, reference);
    if (names.length === 0 || scans.some((scan) => mappedTarget(scan, specifier, file))) continue;
    const source = isBare(specifier)
      ? (tools.lookups.packageFile(specifier, tools.packages.scopeOf(file), "import")?.file ??
        tools.resolver.fileOf(specifier, file))
      : tools.resolver.fileOf(specifier, file);
    const origins = names.map((name) => source && originOf(tools, source, name));
    if (origins.some((origin) => origin && !origin.local)) sources.set(specifier, source!);
  }
  if (sources.size === 0) return [];

  const { program, topLevel } = record.syntax;
  const locals = new Map<string, string>();
  const edits = program.body.flatMap(importedBy).flatMap(({ local, from, imported }) =>
    (sources.has(from) ? topLevel.get(local)!.uses : []).flatMap((use) => {
      // `z` and `z.iso`, for `z.iso.date`.
      const owners: Node[] = [];
      for (let node = use; memberReadFrom(node) && !isAssigned(node.parent!); node = node.parent!)
        owners.push(node);
      const names = [imported, ...owners.map((node) => memberReadFrom(node)!)];
      const origins = originsAlong(tools, sources.get(from)!, names);
      // A member that is not there must stay `undefined`, and not become an error.
      const depth = origins.length - 2;
      if (depth < (imported === "*" ? 1 : 0)) return [];
      const namespace = origins[depth]!.file;
      // The same holds among the project's own modules.
      if (!tools.packages.ownerOf(namespace)) return [];
      if (!locals.has(namespace)) locals.set(namespace, `${local}$$${locals.size}`);
      return { start: owners[depth]!.start, end: owners[depth]!.end, text: locals.get(namespace)! };
    }),
  );
  const imports = [...locals].map(([target, local]) => {
    const kind = tools.lookups.hasSideEffects(target) ? "entry" : "pure-entry";
    return `\nimport * as ${local} from ${virtualSpecifier(kind, relative(path.dirname(file), target))};`;
  });
  return [...edits, { start: record.code.length, end: record.code.length, text: imports.join("") }];
}

/** The exports of which a member may be read. A look at the text, which spares nearly every importer a parse. */
function namesWithMembers({ code }: ModuleRecord, { names, namespace, local }: Reference): string[] {
  const after = (start: string): RegExp => new RegExp(`${start}\\s*(?:[?!]?\\.|\\[|as\\b)`, "g");
  const members =
    namespace && namespace !== "*" ? code.matchAll(after(`${escapeRegExp(namespace)}\\s*\\.([\\w$]+)`)) : [];
  return [
    ...names.filter((name) => after(escapeRegExp(name === "default" ? (local ?? name) : name)).test(code)),
    ...new Set([...members].map(([, name]) => name!)),
  ];
}

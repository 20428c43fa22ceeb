// Whether to stop when an import leads nowhere.
import { isBuiltin } from "node:module";
import { importedBy } from "../../js/links.ts";
import { argumentsOf, bindingsIn, isInTry, type Node } from "../../js/nodes.ts";
import { ModuleRecord } from "../../js/record.ts";
import { variableOf } from "../../js/scopes.ts";
import { dependsOn, splitSpecifier } from "../resolve/packages.ts";
import type { Inspecting } from "./inspector.ts";
import { requireCalls } from "./script/detect-format.ts";
import { runsWhenRequired } from "./script/umd.ts";

/**
 * How much a package suffers from a missing import. It is "caught" in a `try`, "expected" if it is optional or meant
 * for Node alone, "possible" if the code that needs it may never run, and else "certain".
 */
export type Severity = "caught" | "expected" | "possible" | "certain";

export function missingImportSeverity(
  { inputs, packages }: Inspecting,
  specifier: string,
  importer: string,
  kind: string,
): Severity {
  const manifest = packages.ownerOf(importer)?.manifest;
  if (!manifest) return "certain";
  const record = inputs.record(importer);
  const calls = requireCalls(record.usesOfGlobal("require"))
    .filter((each) => each.specifier === specifier)
    .map(({ call }) => call);
  if (kind === "require-call" && calls.length > 0 && calls.every(isInTry)) return "caught";

  const isLoadedAtOnce =
    kind === "import-statement" ||
    (kind === "require-call" && (calls.length === 0 || calls.some((call) => runsWhenRequired(record, call))));
  if (isBuiltin(specifier)) {
    if (!isLoadedAtOnce) return "expected";
    return isUsedAtLoad(record, specifier, calls) ? "certain" : "possible";
  }
  const [name] = splitSpecifier(specifier);
  const isOptional = manifest.peerDependenciesMeta?.[name]?.optional || manifest.optionalDependencies?.[name];
  if (isLoadedAtOnce || (dependsOn(manifest).includes(name) && !isOptional)) return "certain";
  return isOptional ? "expected" : "possible";
}

/** Whether a file calls or extends something from `specifier` while it loads. `calls` are its requires of it. */
function isUsedAtLoad(record: ModuleRecord, specifier: string, calls: Node[]): boolean {
  const { program, topLevel } = record.syntax;
  const imported = program.body.flatMap(importedBy).filter(({ from }) => from === specifier);
  const values = new Set([...calls, ...imported.flatMap(({ local }) => topLevel.get(local)!.uses)]);
  for (const value of values) {
    const { parent } = value;
    if (!parent || !runsWhenRequired(record, value)) continue;
    if (argumentsOf(value) || ("superClass" in parent && parent.superClass === value)) return true;
    if (parent.type === "MemberExpression" && parent.object === value) values.add(parent);
    if (parent.type === "VariableDeclarator")
      for (const use of bindingsIn(parent.id).flatMap((name) => variableOf(name)!.uses)) values.add(use);
  }
  return false;
}

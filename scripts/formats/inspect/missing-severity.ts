// Whether to stop when an import leads nowhere.
import { isBuiltin } from "node:module";
import {
  isInTry,
  type Node,
  parseScript,
  requireCalls,
  runsAtLoad,
  stringOf,
  type Syntax,
} from "../../js/syntax.ts";
import { dependsOn, splitSpecifier } from "../resolve/packages.ts";
import type { Inspecting } from "./inspector.ts";

/**
 * How much a package suffers from a missing import. It is "caught" in a `try`, "expected" if it is optional or meant
 * for Node alone, "possible" if the code that needs it may never run, and else "certain".
 */
export type Severity = "caught" | "expected" | "possible" | "certain";

export function missingImportSeverity(
  { inputs, inspector, packages }: Inspecting,
  specifier: string,
  importer: string,
  kind: string,
): Severity {
  const manifest = packages.ownerOf(importer)?.manifest;
  if (!manifest) return "certain";
  const isModule = !inspector.isScript(importer);
  const syntax = parseScript(inputs.text(importer), isModule ? "module" : "commonjs");
  const calls = requireCalls(syntax.free.get("require") ?? [])
    .filter((each) => each.specifier === specifier)
    .map(({ call }) => call);
  if (kind === "require-call" && calls.length > 0 && calls.every(isInTry)) return "caught";

  const isLoadedAtOnce =
    kind === "import-statement" ||
    (kind === "require-call" && (calls.length === 0 || calls.some((call) => runsAtLoad(syntax, call))));
  if (isBuiltin(specifier)) {
    if (!isLoadedAtOnce) return "expected";
    return isUsedAtOnce(syntax, specifier, calls) ? "certain" : "possible";
  }
  const [name] = splitSpecifier(specifier);
  const isOptional = manifest.peerDependenciesMeta?.[name]?.optional || manifest.optionalDependencies?.[name];
  if (isLoadedAtOnce || (dependsOn(manifest).includes(name) && !isOptional)) return "certain";
  return isOptional ? "expected" : "possible";
}

/** Whether a file calls or extends something from `specifier` while it loads. `calls` are its requires of it. */
function isUsedAtOnce(syntax: Syntax, specifier: string, calls: Node[]): boolean {
  const imports = syntax.nodes.filter(
    (node) => node.type === "ImportDeclaration" && stringOf(node.source) === specifier,
  );
  const values = new Set([...calls, ...imports.flatMap((node) => usesOfWhatIsDeclared(syntax, node))]);
  for (const value of values) {
    const { parent } = value;
    if (!parent || !runsAtLoad(syntax, value)) continue;
    if (
      ("callee" in parent && parent.callee === value) ||
      ("superClass" in parent && parent.superClass === value)
    )
      return true;
    if (parent.type === "MemberExpression" && parent.object === value) values.add(parent);
    if (parent.type === "VariableDeclarator")
      for (const use of usesOfWhatIsDeclared(syntax, parent)) values.add(use);
  }
  return false;
}

function usesOfWhatIsDeclared({ scopes }: Syntax, declaration: Node): Node[] {
  const variables = scopes.flatMap((scope) => scope.variables);
  const declared = variables.filter(({ defs }) =>
    defs.some((def) => def.node === declaration || def.parent === declaration),
  );
  // At the top of a script, references are not tied to their variables.
  const references = scopes.flatMap((scope) => scope.references).filter((use) => use.isRead());
  const uses = references.filter(({ resolved, identifier }) =>
    declared.some((each) => (resolved ? each === resolved : each.name === identifier.name)),
  );
  return uses.map(({ identifier }) => identifier as Node);
}

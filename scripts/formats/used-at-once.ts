import { type Node, runsAtOnce, stringOf, type Syntax } from "./syntax.ts";

/** Whether a file calls or extends something from `specifier` while it loads. `calls` are its requires of it. */
export function isUsedAtOnce(syntax: Syntax, specifier: string, calls: Node[]): boolean {
  const imports = syntax.nodes.filter(
    (node) => node.type === "ImportDeclaration" && stringOf(node.source) === specifier,
  );
  const values = new Set([...calls, ...imports.flatMap((node) => usesOfWhatIsDeclared(syntax, node))]);
  for (const value of values) {
    const { parent } = value;
    if (!parent || !runsAtOnce(syntax, value)) continue;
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

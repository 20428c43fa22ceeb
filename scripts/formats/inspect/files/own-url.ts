// Whether a module computes URLs from its own. All that is known of such a file is that it lies near the module.
import type { Span } from "../../../base/text.ts";
import {
  dottedName,
  isAssigned,
  lastName,
  memberReadFrom,
  type Node,
  type NodeOf,
  propertyOf,
  stringOf,
} from "../../../js/nodes.ts";
import { ModuleRecord } from "../../../js/record.ts";
import { firstArgumentBeside, type Reference } from "../../../js/references.ts";
import { type Syntax, variableOf } from "../../../js/scopes.ts";

export interface OwnUrlUse {
  /** Where the module asks for its folder, as in `new URL(".", import.meta.url)`. */
  folders: Reference[];
  /** The `new URL` of each call that has a computed name, and the module's URL as its base. */
  calls: Span[];
}

export function ownUrlUse(record: ModuleRecord): OwnUrlUse | undefined {
  const { references, ownUrls, syntax } = record;
  const located = references.filter(({ kind }) => kind === "url");
  const folders = located.filter(({ specifier }) => /^(\.\/?)?$/.test(specifier));
  const isAmong = (known: Reference[], { start }: Node): boolean =>
    known.some(({ whole }) => whole.start === start);
  const starts = [...ownUrls, ...syntax.nodesOf("NewExpression").filter((call) => isAmong(folders, call))];
  if (starts.length === 0) return;

  const values = [...valuesDerivedFrom(starts, syntax)].filter(
    ({ parent }) => parent?.type !== "NewExpression" || !isAmong(located, parent),
  );
  const calls = values.filter(firstArgumentBeside).map(({ parent }) => parent as NodeOf<"NewExpression">);
  const namesData =
    ownUrls.length > 0 && located.length === 0 && record.strings.some((text) => /\.(wasm|data)$/.test(text));
  if (calls.length === 0 && !values.some(isConcatenated) && !namesData) return;
  return { folders, calls: calls.map(({ start, callee }) => ({ start, end: callee.end })) };
}

function isConcatenated(value: Node): boolean {
  const parent = value.parent!;
  const isAddedTo = parent.type === "BinaryExpression" && parent.operator === "+" && parent.left === value;
  return isAddedTo || parent.type === "TemplateLiteral" || memberReadFrom(value) === "replace";
}

/** Follows a URL through variables and members, as in `here = import.meta.url; this.base = here.slice(…)`. */
function valuesDerivedFrom(starts: Node[], { nodesOf }: Syntax): Set<Node> {
  const values = new Set(starts);
  for (const value of values) {
    const parent = value.parent!;
    const isGiven = parent.type === "AssignmentExpression" || parent.type === "AssignmentPattern";
    const holder =
      parent.type === "VariableDeclarator"
        ? parent.id
        : isGiven && parent.right === value
          ? parent.left
          : undefined;
    const member = propertyOf(holder);
    const readers = member
      ? nodesOf("MemberExpression").filter(
          (node) => propertyOf(node) === member && dottedName(node) === dottedName(holder!),
        )
      : ((holder && variableOf(holder)?.uses) ?? []);
    for (const reader of readers) if (!isAssigned(reader)) values.add(reader);
    if (propagatesUrl(parent, value, starts.includes(value))) values.add(parent);
  }
  return values;
}

/** A helper that is handed the URL itself most likely gives its folder. Later calls could give anything. */
function propagatesUrl(parent: Node, value: Node, isStart: boolean): boolean {
  if (parent.type === "CallExpression") return isStart || parent.callee === value;
  if (parent.type === "ConditionalExpression") return parent.test !== value;
  if (parent.type === "NewExpression")
    return (
      lastName(parent.callee) === "URL" &&
      (parent.arguments[0] === value || /^[./]*$/.test(stringOf(parent.arguments[0]) ?? "?"))
    );
  return (
    memberReadFrom(value) !== undefined ||
    parent.type === "LogicalExpression" ||
    parent.type === "ChainExpression"
  );
}

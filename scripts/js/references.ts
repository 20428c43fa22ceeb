// What a module refers to: its imports, and the files that it locates through `import.meta`.
import type { Span } from "../base/text.ts";
import { argumentsOf, isAssigned, lastName, memberReadFrom, nameOf, type Node, stringOf } from "./nodes.ts";
import { type Syntax, variableOf } from "./scopes.ts";

/** The span covers the specifier with its quotes. */
export interface Reference extends Span {
  /** "resolve" is `import.meta.resolve(…)`, and "url" is `new URL(…, import.meta.url)`. */
  kind: "static" | "dynamic" | "resolve" | "url";
  /** Each computed part stands as `*`, and sets `isPattern`. */
  specifier: string;
  isPattern?: boolean;
  /** The whole import statement, call or `new URL(…)`. */
  whole: Span;
  /** The names that are imported. */
  names: string[];
  /** The local name of `import * as`, or "*" for `export *` and `export * as`. */
  namespace?: string;
  /** Whether it is `export *` with no name. */
  isStar?: boolean;
  /** The local name of the default import. */
  local?: string;
  /** The `type` of `with { type }`. */
  type?: string;
  /** For one that JSX implies, and that has no text. An "optional" one is taken only if it exists. */
  forJsx?: "needed" | "optional";
}

/** All but the static imports. */
export interface RuntimeReferences {
  references: Reference[];
  /** Uses of `import.meta.url` that belong to no reference. */
  ownUrls: Node[];
  /** Where `import()` takes a value of which nothing is known. */
  opaqueImports: number[];
}

export const isImport = ({ kind }: Pick<Reference, "kind">): boolean =>
  kind === "static" || kind === "dynamic";

/** Whether an import takes nothing, as in `import "x"`. */
export function isSideEffectImport({
  kind,
  names,
  namespace,
}: Pick<Reference, "kind" | "names" | "namespace">): boolean {
  return kind === "static" && !namespace && names.length === 0;
}

export function runtimeReferences({ nodesOf }: Syntax): RuntimeReferences {
  const found: RuntimeReferences = { references: [], ownUrls: [], opaqueImports: [] };
  for (const call of nodesOf("ImportExpression")) {
    const reference = referenceTo("dynamic", call.source, call);
    const type = stringOf(valueIn(valueIn(call.options, "with") ?? valueIn(call.options, "assert"), "type"));
    if (reference) found.references.push({ ...reference, type });
    else found.opaqueImports.push(call.start);
  }
  for (const meta of nodesOf("MetaProperty").filter((each) => each.meta.name === "import")) {
    const member = meta.parent!;
    const [specifier, parent] = (memberReadFrom(meta) === "resolve" && argumentsOf(member)) || [];
    const resolved = specifier && !parent && referenceTo("resolve", specifier, member.parent!);
    if (resolved) found.references.push(resolved);
    if (memberReadFrom(meta) !== "url") continue;

    const url = urlAgainst(member);
    // `new URL("./" + name, …)` could mean any file of the folder.
    if (url && (!isAnyFile(url) || firstArgumentBeside(member)?.type === "TemplateLiteral"))
      found.references.push(url);
    else found.ownUrls.push(member);
    for (const each of usesOfConstant(member).map(urlAgainst))
      if (each && !isAnyFile(each)) found.references.push(each);
  }
  return found;
}

const isAnyFile = ({ specifier }: Reference): boolean => /^[./]*\*$/.test(specifier);

/** The `a` of `new URL(a, base)`. */
export function firstArgumentBeside(base: Node): Node | undefined {
  const call = base.parent;
  const isUrl =
    call?.type === "NewExpression" && lastName(call.callee) === "URL" && call.arguments[1] === base;
  return isUrl ? call.arguments[0] : undefined;
}

function urlAgainst(base: Node): Reference | undefined {
  const path = firstArgumentBeside(base);
  return path && referenceTo("url", path, base.parent!);
}

/** After `const here = value`, the uses of `here`, unless it gets other values too. */
function usesOfConstant(value: Node): Node[] {
  const variable = value.parent?.type === "VariableDeclarator" ? variableOf(value.parent.id) : undefined;
  return variable?.declarations.length === 1 && !variable.uses.some(isAssigned) ? variable.uses : [];
}

function valueIn(object: Node | null | undefined, key: string): Node | undefined {
  const properties = object?.type === "ObjectExpression" ? object.properties : [];
  const found = properties.find(
    (each) => each.type === "Property" && !each.computed && nameOf(each.key) === key,
  );
  return found?.type === "Property" ? found.value : undefined;
}

function referenceTo(kind: Reference["kind"], source: Node, whole: Node): Reference | undefined {
  const parts = textParts(source).filter((part) => part !== "");
  if (parts.length > 0 && parts[0] === undefined) return;
  const specifier = parts.map((part, at) => part ?? (parts[at - 1] === undefined ? "" : "*")).join("");
  const { start, end } = source;
  return {
    kind,
    specifier,
    isPattern: parts.includes(undefined),
    start,
    end,
    whole: { start: whole.start, end: whole.end },
    names: [],
  };
}

/** `"./a/" + name + ".js"` gives ["./a/", undefined, ".js"], and so does the same as a template. */
function textParts(node: Node): (string | undefined)[] {
  const parts: (string | undefined)[] = [];
  for (let waiting = [node], next; (next = waiting.pop());) {
    if (next.type === "BinaryExpression" && next.operator === "+") waiting.push(next.right, next.left);
    else if (next.type !== "TemplateLiteral") parts.push(stringOf(next));
    else
      for (const { value, tail } of next.quasis) parts.push(value.cooked ?? "", ...(tail ? [] : [undefined]));
  }
  return parts;
}

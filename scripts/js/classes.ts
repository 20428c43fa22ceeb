// A file's classes, what they extend, and where it reads the name of one.
import { importedBy } from "./links.ts";
import { isIife } from "./load-time.ts";
import {
  argumentsOf,
  closest,
  contains,
  isFunction,
  isNamed,
  lastName,
  memberReadFrom,
  nameOf,
  type Node,
  propertyOf,
  stringOf,
} from "./nodes.ts";
import type { ModuleRecord } from "./record.ts";
import { variableOf } from "./scopes.ts";

/** A class, or a function that is used as one. */
export interface Class {
  node: Node;
  name: string;
  /** The expressions that it extends. */
  bases: Node[];
}

export interface Imported {
  from: string;
  /** The exported name, and any members after it. */
  path: string[];
}

/** What an expression may stand for. A string is a global, or "require" for anything that is required. */
export type Origin = Class | Imported | string;

export interface Classes {
  all: Class[];
  originsOf(expression: Node): Origin[];
  /** Those that read their own name, and so that of any class that extends them. */
  readingOwnName: Set<Class>;
  /** The `Foo` of each `Foo.name`. */
  named: Origin[];
  /** Each `value.constructor.name` of a value that may be of any class. */
  readsOfAny: { value: Node; read: Node }[];
  /** The strings with which those are compared. */
  compared: string[];
}

/** For `record.fact`. */
export function classesIn({ syntax }: ModuleRecord): Classes {
  const { nodesOf } = syntax;
  const all: Class[] = [
    ...nodesOf("ClassDeclaration", "ClassExpression").map((node) => ({
      node,
      name: node.id?.name ?? nameGivenTo(node),
      bases: node.superClass ? [node.superClass] : [],
    })),
    ...nodesOf("FunctionDeclaration").flatMap((node) => (node.id && asClass(node, node.id)) ?? []),
  ];
  const byNode = new Map(all.map((each) => [each.node, each]));
  const originsOf = (expression: Node): Origin[] => origins(expression, byNode);
  const found: Classes = {
    all,
    originsOf,
    readingOwnName: new Set(),
    named: [],
    readsOfAny: [],
    compared: [],
  };

  const destructured = nodesOf("VariableDeclarator").flatMap(({ id, init }) => {
    const takesName =
      id.type === "ObjectPattern" && id.properties.some((each) => "key" in each && isNamed(each.key, "name"));
    return takesName && init ? { owner: init, read: id } : [];
  });
  const members = nodesOf("MemberExpression").flatMap((read) =>
    propertyOf(read) === "name" ? { owner: read.object, read } : [],
  );
  for (const { owner: written, read } of [...members, ...destructured]) {
    const first = valueOf(written);
    const owner = first && isConstructor(first) ? first : written;
    const member = closest(owner, ({ type }) =>
      /^(MethodDefinition|PropertyDefinition|StaticBlock)$/.test(type),
    );
    const around = member && byNode.get(member.parent!.parent!);
    const value = owner.type === "MemberExpression" && isConstructor(owner) ? owner.object : undefined;
    const isOwn =
      owner.type === "MetaProperty" ||
      value?.type === "ThisExpression" ||
      (owner.type === "ThisExpression" && member && (!("static" in member) || member.static));
    if (isOwn && around) found.readingOwnName.add(around);
    else if (isOwn || (value?.type === "Identifier" && /^_?(this|self)/.test(value.name))) {
      // The methods of a function may stand anywhere in its file.
      for (const each of all) if (isFunction(each.node)) found.readingOwnName.add(each);
    }
    if (value && !(isOwn && around)) {
      const strings = comparedWith(read);
      if (strings.length > 0) found.compared.push(...strings);
      else found.readsOfAny.push({ value, read });
    } else if (owner.type === "Identifier" || owner.type === "MemberExpression") {
      const isPlain = (node: Node): boolean =>
        valueOf(node)?.type !== "CallExpression" || /^[A-Z]/.test(lastName(node));
      if (isPlain(owner)) found.named.push(...originsOf(owner));
    }
  }
  return found;
}

const isConstructor = (node: Node): boolean =>
  node.type === "MetaProperty" || propertyOf(node) === "constructor";

/** The `Foo` of `Foo = class {}`. */
function nameGivenTo({ parent }: Node): string {
  if (parent?.type === "VariableDeclarator") return nameOf(parent.id);
  if (parent?.type === "Property") return parent.computed ? "" : nameOf(parent.key);
  return parent?.type === "AssignmentExpression" ? nameOf(parent.left) : "";
}

/** Compilers write `__extends(Foo, Base)` or the like, and people `Foo.prototype = Object.create(Base.prototype)`. */
function asClass(node: Node, id: Node): Class | undefined {
  let isClass = false;
  const bases = variableOf(id)!.uses.flatMap((use): Node | [] => {
    const parent = use.parent!;
    const call = parent.type === "CallExpression" && parent.arguments[0] === use ? parent : undefined;
    const assignment = memberReadFrom(use) === "prototype" ? parent.parent! : undefined;
    const inherits = call?.arguments.length === 2 && call.parent!.type !== "VariableDeclarator";
    isClass ||= Boolean(assignment || inherits);
    if (inherits) return call.arguments[1]!;
    return assignment?.type === "AssignmentExpression" && assignment.left === parent ? assignment.right : [];
  });
  return isClass && /^_*[A-Z]/.test(nameOf(id)) ? { node, name: nameOf(id), bases } : undefined;
}

/** What a variable is first given, also as the parameter of a function that is called on the spot. */
function valueOf(node: Node): Node | undefined {
  const id = node.type === "Identifier" ? variableOf(node)?.declarations[0] : undefined;
  const parent = id?.parent;
  if (parent?.type === "VariableDeclarator") return parent.init ?? undefined;
  if (parent && "params" in parent && isIife(parent))
    return argumentsOf(parent)?.[(parent.params as Node[]).indexOf(id!)];
}

function origins(expression: Node, classes: Map<Node, Class>): Origin[] {
  const found: Origin[] = [];
  const waiting = new Map<Node, string[]>([[expression, []]]);
  const follow = (node: Node | undefined, path: string[] = []): unknown =>
    node && !waiting.has(node) && waiting.set(node, path);
  for (const [node, path] of waiting) {
    if (classes.has(node)) found.push(classes.get(node)!);
    else if (node.type === "MemberExpression") follow(node.object, [propertyOf(node) ?? "", ...path]);
    else if (node.type === "SequenceExpression") follow(node.expressions.at(-1), path);
    else if (node.type === "ConditionalExpression")
      for (const each of [node.consequent, node.alternate]) follow(each, path);
    else if (node.type === "CallExpression" || node.type === "NewExpression") {
      // A mixin gives a class of its own, which extends what it is handed.
      if (isNamed(node.callee, "require")) found.push("require");
      else for (const each of [node.callee, ...node.arguments]) follow(each);
    } else if (isFunction(node))
      found.push(...[...classes.values()].filter((each) => contains(node, each.node)));
    else if (node.type === "Identifier") {
      const id = variableOf(node)?.declarations[0];
      const imported = id && importedBy(id.parent!.parent ?? id).find(({ local }) => local === node.name);
      if (!id) found.push(path.find((name) => name !== "prototype") ?? node.name);
      else if (imported) found.push({ from: imported.from, path: [imported.imported, ...path] });
      else if ("id" in id.parent! && id.parent.id === id && id.parent.type !== "VariableDeclarator")
        follow(id.parent);
      else follow(valueOf(node) ?? destructuredFrom(id), path);
    }
  }
  return found;
}

function destructuredFrom(id: Node): Node | undefined {
  const declarator = id.parent?.parent?.parent;
  return declarator?.type === "VariableDeclarator" && id.parent!.type === "Property"
    ? (declarator.init ?? undefined)
    : undefined;
}

function comparedWith(read: Node): string[] {
  const parent = read.parent?.type === "ChainExpression" ? read.parent.parent! : read.parent!;
  if (parent.type === "SwitchStatement") return parent.cases.flatMap(({ test }) => stringOf(test) ?? []);
  const isEquality = parent.type === "BinaryExpression" && /^[=!]=/.test(parent.operator);
  return isEquality ? [parent.left, parent.right].flatMap((side) => stringOf(side) ?? []) : [];
}

// What a piece of code changes, and what it leaves running.
import { closest, contains, dottedName, isFunction, type Node, propertyOf } from "../../../js/nodes.ts";
import { variableOf } from "../../../js/scopes.ts";
import { calleeName, calleeOf } from "./uses.ts";

export interface Write {
  /** The assignment, update, `delete` or call. */
  node: Node;
  /** The variable or the object that changes. */
  target: Node;
  /** Where the path to it starts: the `a` of `a.b.get(c).d`. */
  root: Node;
  /** Whether `root` is a variable that gets another value. */
  isRebinding: boolean;
  /** Whether doing it twice gives more than doing it once, as with `push` and `+=`. */
  accumulates: boolean;
}

const REPLACES = /^(set(Attribute|Property)?|put|add|delete|remove|clear|fill|sort|reset|update)$/;
const ACCUMULATES = /^(push|unshift|toggle|pop|shift|splice|reverse|copyWithin|register|use|emit|dispatch)$/;
const CHANGES_FIRST_ARGUMENT = /^(Object|Reflect)\.(assign|set|setPrototypeOf|define\w+|deleteProperty)$/;
const STARTS_SOMETHING =
  /^(render|hydrate|effect|autorun|set(Interval|Timeout)|requestAnimationFrame|add\w*Listener|on|listen|subscribe|watch|observe|append(Child)?|prepend|insert[AB]\w+|WebSocket|EventSource|BroadcastChannel|\w*Worker)$/;

/** Whether a call, by its name, leaves something running or on show. */
export const startsSomething = (call: Node): boolean => STARTS_SOMETHING.test(calleeName(call));

/** `target` is a name or a member that is assigned or deleted. */
export function assignmentTo(target: Node): Write {
  const node = closest(target, ({ type }) => /^(Assignment|Update|Unary)Expression$|^For/.test(type))!;
  const accumulates = "operator" in node && !/^(=|\?\?=|\|\|=|&&=|delete)$/.test(node.operator);
  return { node, target, root: rootOf(target), isRebinding: target.type === "Identifier", accumulates };
}

export function writeByCall(node: Node): Write | undefined {
  if (node.type !== "CallExpression") return;
  const method = propertyOf(node.callee) ?? "";
  const accumulates = ACCUMULATES.test(method);
  const target: Node | undefined = CHANGES_FIRST_ARGUMENT.test(dottedName(node.callee))
    ? node.arguments[0]
    : (accumulates || REPLACES.test(method)) && Reflect.get(node.callee, "object");
  return target ? { node, target, root: rootOf(target), isRebinding: false, accumulates } : undefined;
}

function rootOf(node: Node): Node {
  for (;;) {
    if (node.type === "MemberExpression") node = node.object;
    else if (node.type === "ChainExpression") node = node.expression;
    else if (node.type === "AssignmentExpression") node = node.left;
    else if (node.type === "CallExpression" && /^(get|at|find)$/.test(propertyOf(node.callee) ?? ""))
      node = node.callee;
    else return node;
  }
}

/** Whether an expression makes its object, as a literal, `new` and `list.filter(…)` do. */
export function isNewObject(node: Node): boolean {
  if (node.type !== "CallExpression")
    return /^(Array|Object|New|(Arrow)?Function|Class)Expression$/.test(node.type);
  return (
    rootOf(node) === node &&
    (calleeOf(node).type === "MemberExpression" ||
      /^(signal|Array|memo|forwardRef|createContext)$/.test(calleeName(node)))
  );
}

/**
 * Whether a write stays within what one call has made. In code that `isShared`, as are the methods of an object that
 * exists already, `this` and the variables of enclosing functions were made before.
 */
export function isLocal({ node, root, isRebinding }: Write, isShared: boolean): boolean {
  if (root.type === "ThisExpression") return !isShared;
  if (root.type !== "Identifier") return isNewObject(root);
  const declaration = variableOf(root)?.declarations[0];
  const owner = declaration && closest(declaration.parent!, isFunction);
  const scope = declaration && isFunction(declaration.parent!) && isRebinding ? declaration.parent! : owner;
  if (!scope || !contains(scope, node) || (isShared && closest(node, isFunction) !== scope)) return false;
  const declarator = declaration!.parent!;
  return (
    isRebinding ||
    (declarator.type === "VariableDeclarator" && Boolean(declarator.init && isNewObject(declarator.init)))
  );
}

// What a top-level part of a module is for, as far as its code shows.
import type { Span } from "../../base/text.ts";
import { ancestry, type Node, propertyOf } from "../../js/nodes.ts";
import { lastName, MAKES_ELEMENT } from "./uses.ts";

export interface Role {
  /** An "effect" must not run twice. A "repeatable" statement may, such as `Menu.displayName = "Menu"`. */
  role: "component" | "class component" | "value" | "effect" | "repeatable";
  /** Whether Preact may get to see it, even if nothing shows that it renders. */
  mayBeComponent: boolean;
  /** The functions that are written into a wrapper's call, as in `memo(() => …)`. */
  wrapped: Span[];
  /** Whether it calls anything, other than to make markup, as its module runs. */
  callsAtOnce: boolean;
}

const HOOK = /^use[A-Z\d]/;
const HOOK_WITH_STATE = /^use(State|Reducer|Signal|Ref)$/;
const FROM_JSX = /^_+(jsxs?|createElement)$/;
const WRAPS_COMPONENT = /^(memo|forwardRef|lazy)$/;
/** Calls that leave something running or on show, even where their result is kept. */
const STARTS_SOMETHING =
  /^(render|hydrate|effect|set(Interval|Timeout)|addEventListener|on|subscribe|observe|define|append(Child)?|WebSocket|EventSource|BroadcastChannel|\w*Worker)$/;

const isFunction = ({ type }: Node): boolean => /Function(Declaration|Expression)$/.test(type);
const calleeOf = (call: Node): string => lastName(Reflect.get(call, "callee") ?? Reflect.get(call, "tag"));
const isCapitalised = (name: string): boolean => /^\p{Lu}/u.test(name);

/** `calls` are all the calls within `node`. */
export function roleOf(node: Node, names: string[], calls: Node[], code: string): Role {
  const atOnce = calls.filter((call) =>
    [...ancestry(call)].every(([parent]) => !isFunction(parent) && parent.type !== "PropertyDefinition"),
  );
  const value: Node = Reflect.get(node, "init") ?? Reflect.get(node, "declaration") ?? node;
  const as = (role: Role["role"], mayBeComponent = role.endsWith("component")): Role => ({
    role,
    mayBeComponent,
    wrapped: mayBeComponent && value.type === "CallExpression" ? functionsGivenTo(value) : [],
    callsAtOnce: atOnce.some(
      (call) => call.type !== "TaggedTemplateExpression" && !FROM_JSX.test(calleeOf(call)),
    ),
  });
  if (atOnce.some((call) => STARTS_SOMETHING.test(calleeOf(call)))) return as("effect");
  if (names.length === 0) return as(isRepeatable(node, code) ? "repeatable" : "effect");

  const isDefault = [node, node.parent].some((each) => each?.type === "ExportDefaultDeclaration");
  // In htm, a tag's name may start with any letter.
  if (names.length > 1 || !(isDefault || isCapitalised(names[0]!)))
    return as("value", isFunction(value) && calls.some(renders));
  if ("superClass" in value)
    return as(
      value.superClass && /^(Pure)?Component$/.test(lastName(value.superClass)) ? "class component" : "value",
    );
  if (isFunction(value)) return as(calls.some(renders) ? "component" : "value", true);
  if (value.type !== "CallExpression" || calleeOf(value) === "createContext") return as("value");
  if (WRAPS_COMPONENT.test(calleeOf(value))) return as("component");
  return as(
    "value",
    functionsGivenTo(value).length > 0 || value.arguments.some((each) => isCapitalised(lastName(each))),
  );
}

function functionsGivenTo(node: Node): Span[] {
  if (node.type === "CallExpression") return node.arguments.flatMap(functionsGivenTo);
  return isFunction(node) ? [{ start: node.start, end: node.end }] : [];
}

function renders(call: Node): boolean {
  return call.type === "TaggedTemplateExpression"
    ? call.quasi.quasis.some(({ value }) => value.raw.includes("<"))
    : HOOK.test(calleeOf(call)) || MAKES_ELEMENT.test(calleeOf(call));
}

/** Logging, and setting a property of a component or of the window. */
function isRepeatable(statement: Node, code: string): boolean {
  if (statement.type !== "ExpressionStatement") return false;
  const { expression } = statement;
  const takesProperties = (node?: Node): boolean =>
    node?.type === "Identifier" && (isCapitalised(node.name) || /^(window|globalThis)$/.test(node.name));
  if (expression.type === "AssignmentExpression") {
    const { left } = expression;
    return (
      left.type === "MemberExpression" && takesProperties(left.object) && propertyOf(left) !== "location"
    );
  }
  if (expression.type !== "CallExpression") return false;
  const callee = code.slice(expression.callee.start, expression.callee.end);
  return (
    callee.startsWith("console.") || (callee === "Object.assign" && takesProperties(expression.arguments[0]))
  );
}

/** Each hook with the names that it is given, which tell two `useState` apart, and with the state that it starts from. */
export function hooksIn(calls: Node[], code: string): string {
  const textOf = (node?: Node): string =>
    node ? code.slice(node.start, node.end).replace(/[\s,]/g, "") : "";
  const hooks = calls.filter((call) => HOOK.test(calleeOf(call))).sort((a, b) => a.end - b.end);
  return hooks
    .map((call) => {
      const name = calleeOf(call);
      const given = call.parent?.type === "VariableDeclarator" ? call.parent.id : undefined;
      const inputs: Node[] = HOOK_WITH_STATE.test(name) ? (Reflect.get(call, "arguments") ?? []) : [];
      const initial = inputs[name === "useReducer" ? 1 : 0];
      // What a custom hook gives can be taken in any way without moving its state.
      return `${given?.type === "ObjectPattern" ? "" : textOf(given)}=${name}(${textOf(initial)})`;
    })
    .join();
}

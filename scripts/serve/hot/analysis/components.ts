// What a statement's code shows of components and their state.
import { fingerprint } from "../../../js/fingerprint.ts";
import { runsAtOnce } from "../../../js/load-time.ts";
import { closest, isFunction, nameOf, type Node, propertyOf } from "../../../js/nodes.ts";
import type { Statement } from "./statements.ts";
import { calleeName, MAKES_ELEMENT } from "./uses.ts";

const isHook = (call: Node): boolean => /^use[A-Z\d]/.test(calleeName(call));
const argumentsIn = (call: Node): Node[] => Reflect.get(call, "arguments") ?? [];

export const hasHooks = ({ calls }: Statement): boolean => calls.some(isHook);

export function renders({ calls, jsxAndThis }: Statement): boolean {
  const makesMarkup = (call: Node): boolean =>
    call.type === "TaggedTemplateExpression"
      ? call.quasi.quasis.some(({ value }) => value.raw.includes("<"))
      : isHook(call) || MAKES_ELEMENT.test(calleeName(call));
  return jsxAndThis.some(({ type }) => type !== "ThisExpression") || calls.some(makesMarkup);
}

function isNamedAsComponent({ names, node }: Statement): boolean {
  const isDefault = [node, node.parent].some((each) => each?.type === "ExportDefaultDeclaration");
  return names.length === 1 && (isDefault ? !/^use[A-Z]/.test(names[0]!) : /^\p{Lu}/u.test(names[0]!));
}

export const isFunctionComponent = (statement: Statement): boolean =>
  statement.kind === "function" && isNamedAsComponent(statement) && renders(statement);

/** The functions that may be components and have no name at the top level: `memo(() => …)`, `Card.Title = () => …`. */
export function inlineComponents(statement: Statement): Node[] {
  const { node, value, augments } = statement;
  const within = (each: Node): Node[] =>
    each.type === "CallExpression" ? each.arguments.flatMap(within) : isFunction(each) ? [each] : [];
  const assigned = augments && node.type === "ExpressionStatement" && Reflect.get(node.expression, "right");
  const root =
    assigned ||
    (value?.type === "CallExpression" && (isNamedAsComponent(statement) || wrappersOf(statement)) && value);
  return root && (renders(statement) || wrappersOf(statement)) ? within(root) : [];
}

/** "memo(forwardRef(" for a function in these wrappers. Nothing for a value that is not known to be a component. */
export function wrappersOf(statement: Statement): string | undefined {
  let [value, wrappers] = [statement.value, ""];
  for (
    ;
    value?.type === "CallExpression" && /^(memo|forwardRef)$/.test(calleeName(value));
    value = value.arguments[0]
  )
    wrappers += `${calleeName(value)}${value.arguments.length}(`;
  return wrappers && value && isFunction(value) ? wrappers : undefined;
}

/** A component with another shape is another component: its users must make new elements. */
export function shapeOf(statement: Statement): string {
  const defaults = staticsOf(statement).filter(([name]) => name === "defaultProps");
  return (
    (wrappersOf(statement) ?? statement.kind) +
    (defaults.length > 0 ? fingerprint(defaults.map(([, node]) => node)) : "")
  );
}

/** Whether code that holds a component may read more of it than Preact does, as with `Page.title`. */
export const hasStaticData = (statement: Statement): boolean =>
  staticsOf(statement).some(([name]) => !/^(displayName|contextType|getDerived\w+)$/.test(name));

function staticsOf({ kind, value, augmentations }: Statement): [name: string, node: Node][] {
  const members: Node[] = kind === "class" ? Reflect.get(value!, "body").body : [];
  return [
    ...members.flatMap((each): [string, Node][] =>
      "static" in each && each.static && "key" in each ? [[nameOf(each.key), each]] : [],
    ),
    ...augmentations.map(({ key, node }): [string, Node] => [key.split(".")[1] ?? "", node]),
  ];
}

/** Whether only an event or a render calls the function around a node, so that loading a module does not. */
export function runsOnlyInRender(node: Node, { value, calls }: Statement): boolean {
  const isDeferred = (each: Node): boolean =>
    each.parent!.type === "TemplateLiteral" ||
    each.parent!.type === "JSXExpressionContainer" ||
    calls.some((call) => isHook(call) && closest(call, isFunction) === each);
  return Boolean(closest(node, (parent) => parent !== value && isFunction(parent) && isDeferred(parent)));
}

/** Each hook with the names that it is given, which tell two `useState` apart. */
export function hookOrder({ calls }: Statement): string {
  const hooks = calls.filter(isHook).sort((a, b) => a.end - b.end);
  const given = ({ parent }: Node): Node | undefined =>
    // What a custom hook gives can be taken in any way without moving its state.
    parent?.type === "VariableDeclarator" && parent.id.type !== "ObjectPattern" ? parent.id : undefined;
  return hooks.map((call) => calleeName(call) + fingerprint([given(call)])).join();
}

/** The code that runs only for a new instance: first values of hooks and refs, or a class's constructor and data fields. */
export function initializers({ calls, writes, value, kind }: Statement): Node[] {
  if (kind === "class" && value?.type.startsWith("Class")) {
    return (Reflect.get(value, "body").body as Node[]).filter((member) =>
      member.type === "PropertyDefinition"
        ? !member.static && member.value && !isFunction(member.value)
        : member.type === "MethodDefinition" && member.kind === "constructor",
    );
  }
  const given = calls.flatMap((call) => {
    const name = calleeName(call);
    return /^use(State|Signal|Ref|Model)$/.test(name)
      ? argumentsIn(call)
      : name === "useReducer"
        ? argumentsIn(call).slice(1)
        : [];
  });
  const isFilledOnce = (node: Node): boolean =>
    Reflect.get(node, "operator") !== "=" || Boolean(closest(node, ({ type }) => type === "IfStatement"));
  const refs = writes.filter(
    ({ node, target }) => propertyOf(target) === "current" && runsAtOnce(node, value) && isFilledOnce(node),
  );
  return [...given, ...refs.map(({ node }) => node)];
}

/** The effects that return no cleanup. For a class with no `componentWillUnmount`, the code that runs as it mounts. */
export function effectsWithoutCleanup(statement: Statement): Node[] {
  const { calls, globals, kind, value } = statement;
  if (kind === "class") {
    const members: Node[] = Reflect.get(value!, "body").body;
    const named = (pattern: RegExp): Node[] =>
      members.filter((each) => "key" in each && pattern.test(nameOf(each.key)));
    return named(/^componentWillUnmount$/).length > 0
      ? []
      : named(/^(constructor|component(Did|Will)Mount)$/);
  }
  const mayBeCleanup = (result?: Node | null): boolean =>
    Boolean(result) &&
    !/^(Unary|Update|Assignment)Expression$/.test(result!.type) &&
    !(
      result!.type === "CallExpression" &&
      (globals.some((name) => name.start === result!.start) ||
        /^(push|addEventListener)$/.test(calleeName(result!)))
    );
  const returnsIn = (body: Node): (Node | null)[] =>
    body.type === "BlockStatement"
      ? body.body.flatMap((each) => (each.type === "ReturnStatement" ? [each.argument] : []))
      : [body];
  return calls
    .flatMap((call) => (/^use(Layout|Signal)?Effect$/.test(calleeName(call)) && argumentsIn(call)[0]) || [])
    .filter((callback) => isFunction(callback))
    .filter((callback) => !returnsIn(Reflect.get(callback, "body")).some(mayBeCleanup));
}

// What a file does as it loads, as opposed to when its functions are called.
import type { Comment } from "oxc-parser";
import { closest, isCallee, isFunction, memberReadFrom, type Node, propertyOf } from "./nodes.ts";
import type { Syntax } from "./scopes.ts";

/** A function that is called on the spot, also by `.call(this)`. */
export function isIife(node: Node): boolean {
  if (!isFunction(node) || ("generator" in node && node.generator)) return false;
  return isCallee(node) || (/^(call|apply)$/.test(memberReadFrom(node) ?? "") && isCallee(node.parent!));
}

const defers = (parent: Node, child: Node): boolean =>
  isFunction(parent)
    ? !isIife(parent)
    : parent.type === "PropertyDefinition" && !parent.static && parent.value === child;

/** Whether a node can run as its file loads, with no call of a function that is declared elsewhere. */
export const mayRunAtLoad = (node: Node): boolean => !closest(node, defers);

const TAKES_CALLBACK =
  /^(map|flatMap|forEach|filter|reduce(Right)?|find\w*|some|every|sort|toSorted|from|groupBy|replace(All)?)$/;

/** Whether a node is given to a method such as `map`, which calls it before it returns. */
export function isSyncCallback(node: Node): boolean {
  const { parent } = node;
  if (parent?.type !== "CallExpression" || parent.callee === node) return false;
  return TAKES_CALLBACK.test(propertyOf(parent.callee) ?? "");
}

/** Like `mayRunAtLoad`, with such callbacks. For a node in the function `body`, whether it can run during a call of that. */
export function runsAtOnce(node: Node, body?: Node): boolean {
  const boundary = closest(
    node,
    (parent, child) => parent === body || (defers(parent, child) && !isSyncCallback(parent)),
  );
  return !boundary || boundary === body;
}

/** Whether a node is sure to run at load. `isTaken` knows of the branches that are, from their test and whether they are the first. */
export function runsAtLoad(node: Node, isTaken?: (test: Node, isFirst: boolean) => boolean): boolean {
  return !closest(node, (parent, child) => {
    switch (parent.type) {
      case "IfStatement":
      case "ConditionalExpression":
        return parent.test !== child && !isTaken?.(parent.test, parent.consequent === child);
      case "LogicalExpression":
        return parent.left !== child;
      default:
        return defers(parent, child) || /^(AssignmentPattern|SwitchCase|Try|While|For)/.test(parent.type);
    }
  });
}

/** The `await`, `for await` and `await using` outside any function. */
export function topLevelAwaits({ nodesOf }: Syntax): Node[] {
  const awaits = [
    ...nodesOf("AwaitExpression"),
    ...nodesOf("ForOfStatement").filter((loop) => loop.await),
    ...nodesOf("VariableDeclaration").filter(({ kind }) => kind === "await using"),
  ];
  return awaits.filter((node) => !closest(node, isFunction)).sort((a, b) => a.start - b.start);
}

/** What runs at load and does more than declare: calls, assignments, awaits. A call that is marked as pure is none. */
export function loadEffects({ nodesOf }: Syntax, comments: Comment[], code: string): Node[] {
  const marks = comments.filter(({ value }) => /[@#]__PURE__/.test(value));
  const pure = new Set(marks.map(({ end }) => end + code.slice(end, end + 100).search(/\S|$/)));
  const candidates = [
    ...nodesOf("CallExpression", "NewExpression", "TaggedTemplateExpression").filter(
      ({ start }) => !pure.has(start),
    ),
    ...nodesOf("AssignmentExpression", "UpdateExpression", "AwaitExpression", "ImportExpression"),
    ...nodesOf("ThrowStatement", "ForOfStatement", "JSXElement", "JSXFragment"),
    ...nodesOf("UnaryExpression").filter(({ operator }) => operator === "delete"),
  ];
  return candidates.filter(mayRunAtLoad).sort((a, b) => a.start - b.start);
}

/** Whether what a module declares can depend on when it runs, as with `class extends Base` or `location.href`. */
export function readsAtLoad({ globals, topLevel, nodesOf }: Syntax): boolean {
  const imported = [...topLevel.values()].filter(({ declarations }) =>
    declarations[0]!.parent!.type.startsWith("Import"),
  );
  const reads = [
    ...globals.values(),
    ...imported.map(({ uses }) => uses),
    nodesOf("CallExpression", "NewExpression"),
  ];
  return reads.flat().some((node) => node.parent!.type !== "ExportSpecifier" && mayRunAtLoad(node));
}

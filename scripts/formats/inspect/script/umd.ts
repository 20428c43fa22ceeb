// The tests by which a script finds out whether it is loaded as CommonJS, as AMD or by a script tag.
import { runsAtLoad } from "../../../js/load-time.ts";
import { closest, contains, dottedName, isNamed, type Node, propertyOf } from "../../../js/nodes.ts";
import type { ModuleRecord } from "../../../js/record.ts";

type System = "commonjs" | "amd";

/** Each `typeof module` or `typeof exports`, and each `typeof define` or `define.amd`. */
export function systemTests({ syntax: { nodesOf } }: ModuleRecord): Record<System, Node[]> {
  const operands = nodesOf("UnaryExpression").flatMap(({ operator, argument }) =>
    operator === "typeof" ? argument : [],
  );
  const named = (pattern: RegExp): Node[] => operands.filter((operand) => pattern.test(dottedName(operand)));
  const flags = nodesOf("MemberExpression").filter(
    (node) => isNamed(node.object, "define") && propertyOf(node) === "amd",
  );
  return { commonjs: named(/^(module|exports)(\.|$)/), amd: [...named(/^define(\.|$)/), ...flags] };
}

const testsForSystem = (record: ModuleRecord, system: System, test: Node): boolean =>
  record.fact(systemTests)[system].some((each) => contains(test, each));

const isBranching = (node: Node) => node.type === "IfStatement" || node.type === "ConditionalExpression";

/** Whether a node runs only with no such system, as the "browser globals" branch of a UMD header does. */
export function isInFallback(record: ModuleRecord, node: Node, system: System): boolean {
  const isFallback = (parent: Node, child: Node): boolean =>
    isBranching(parent) && parent.alternate === child && testsForSystem(record, system, parent.test);
  return record.fact(systemTests)[system].length > 0 && Boolean(closest(node, isFallback));
}

/** Whether a node runs only with such a system, and something else runs without. */
export function hasFallback(record: ModuleRecord, node: Node, system: System): boolean {
  const returnsBy = (branch: Node): boolean =>
    record.syntax.nodesOf("ReturnStatement").some(({ start }) => branch.start <= start && start < node.start);
  const isGuard = (parent: Node, child: Node): boolean =>
    isBranching(parent) &&
    parent.consequent === child &&
    testsForSystem(record, system, parent.test) &&
    (parent.alternate !== null || returnsBy(child));
  return Boolean(closest(node, isGuard));
}

/** Whether a node is sure to run as its file is required. The CommonJS branch of a UMD header is. */
export function runsWhenRequired(record: ModuleRecord, node: Node): boolean {
  return runsAtLoad(node, (test, isFirst) => testsForSystem(record, isFirst ? "commonjs" : "amd", test));
}

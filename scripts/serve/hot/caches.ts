// Finds the variables that code fills once and then reads: caches, singletons and flags such as `isStarted`. What they
// hold came from the code that filled them, so it is stale when that code changes. A store's contents came from the user.
import {
  ancestry,
  closest,
  contains,
  dottedName,
  isFunction,
  memberReadFrom,
  type Node,
} from "../../js/nodes.ts";
import { variableOf } from "../../js/scopes.ts";
import { type Statement, withLocals, writeThrough } from "./analysis/statements.ts";
import { calleeName, callThrough } from "./analysis/uses.ts";
import { isLocal, type Write } from "./analysis/writes.ts";
import type { ModuleGraph } from "./graph.ts";

export interface CacheFill {
  cache: Statement;
  /** The code that decides what goes in. */
  code: Node[];
}

export function cacheFillsIn(graph: ModuleGraph, statement: Statement): CacheFill[] {
  const fills = directFills(graph, statement);
  for (const use of statement.uses) {
    const call = callThrough(use.node);
    const isCallback = (node: Node): boolean =>
      isFunction(node) ||
      statement.uses.some(
        (each) => each.node === node && graph.statementsOf(statement.file, each)[0]?.kind === "function",
      );
    if (!call || !(Reflect.get(call, "arguments") as Node[] | undefined)?.some(isCallback)) continue;
    // `remember(key, () => …)`, and `cache.get(key, () => …)`.
    for (const callee of graph.statementsOf(statement.file, use)) {
      const caches = directFills(graph, callee).map(({ cache }) => cache);
      if (callee.kind === "value" && keepsOwnCache(graph, callee)) caches.push(callee);
      fills.push(...caches.map((cache) => ({ cache, code: [call] })));
    }
  }
  return fills.map(({ cache, code }) => ({ cache, code: withLocals(statement, code) }));
}

/** A statement's own reads and writes of top-level values, and those of the functions that it calls. */
function directFills(graph: ModuleGraph, statement: Statement): CacheFill[] {
  const accessesIn = (each: Statement): { node: Node; cache: Statement; write?: Write }[] =>
    each.uses.flatMap((use) => {
      const write = writeThrough(each, use);
      const values = graph.statementsOf(each.file, use).filter(({ kind }) => kind === "value");
      return values.map((cache) => ({
        node: use.node,
        cache,
        write: write && (fills(write) ? write : undefined),
      }));
    });
  const own = accessesIn(statement);
  const inCallees = statement.uses
    .filter(({ how }) => how === "call")
    .flatMap(({ node, ...use }) =>
      graph
        .statementsOf(statement.file, use)
        .flatMap((callee) => (callee.kind === "function" && callee !== statement ? accessesIn(callee) : []))
        .map((access) => ({ ...access, node })),
    );
  const accesses = [...own, ...inCallees];
  return accesses.flatMap((access) => {
    const { node, cache, write } = access;
    if (!write) return [];
    const site = own.includes(access) ? write.node : node.parent!;
    const reads = accesses.flatMap((each) => (each.cache === cache && each.node !== node ? each.node : []));
    const guarded = guardedCode(site, reads);
    // Of a component, the markup has no part in it.
    const isWholeComponent = guarded === statement.value && graph.isComponent(statement);
    const code = isWholeComponent ? (closest(site, ({ type }) => type === "IfStatement") ?? site) : guarded;
    return code ? { cache, code: [code] } : [];
  });
}

/** The code that fills a member of a global once, as in `window.cache ??= …`. Nothing can empty that. */
export function globalFillsIn(statement: Statement): Node[] {
  const { writes, globals } = statement;
  const readsOf = ({ root, target }: Write): Node[] =>
    globals.filter((node) => node !== root && dottedName(node.parent!) === dottedName(target));
  const filling = writes.filter((write) => globals.includes(write.root) && fills(write));
  return withLocals(
    statement,
    filling.flatMap((write) => (guardedCode(write.node, readsOf(write)) ? write.node : [])),
  );
}

/** Whether the class or function that made a value keeps a cache for it. */
function keepsOwnCache(graph: ModuleGraph, value: Statement): boolean {
  return [value, ...graph.calleesOf(value)].some(({ writes, jsxAndThis }) =>
    writes.some((write) => {
      const { node, root } = write;
      const reads =
        variableOf(root)?.uses ?? jsxAndThis.filter((each) => memberReadFrom(each) === memberReadFrom(root));
      return (
        fills(write) &&
        isLocal(write, false) &&
        !isLocal(write, true) &&
        guardedCode(
          node,
          reads.filter((each) => each !== root),
        )
      );
    }),
  );
}

/** Counting and `list = [...list, item]` build on what is there. A signal set to a literal is a switch. */
function fills({ node, root, target, accumulates }: Write): boolean {
  if (node.type === "CallExpression") return /^(set|put|add|push|assign)$/.test(calleeName(node));
  if (node.type !== "AssignmentExpression" || accumulates) return false;
  if (dottedName(target).endsWith(".value") && node.right.type === "Literal") return false;
  return !variableOf(root)?.uses.some((use) => contains(node.right, use));
}

/** The function that looks at one of `reads` to decide whether to write. */
function guardedCode(write: Node, reads: Node[]): Node | undefined {
  if (/^(\?\?|\|\|)=$/.test(Reflect.get(write, "operator") ?? "")) return closest(write, isFunction);
  const guards = reads.filter((read) => read.start < write.start && decidesBranch(read));
  return closest(
    write,
    (parent) => isFunction(parent) && guards.some((guard) => closest(guard, isFunction) === parent),
  );
}

function decidesBranch(node: Node, followsVariable = true): boolean {
  for (const [parent, child] of ancestry(node)) {
    if (isFunction(parent)) break;
    if (
      Reflect.get(parent, "test") === child ||
      (parent.type === "LogicalExpression" && parent.left === child)
    )
      return true;
    if (parent.type === "VariableDeclarator" && followsVariable)
      return Boolean(variableOf(parent.id)?.uses.some((use) => decidesBranch(use, false)));
  }
  return false;
}

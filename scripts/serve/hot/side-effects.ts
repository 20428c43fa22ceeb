// Whether code can run a second time: what it may do, through all that it calls in the project.
import { createRequire } from "node:module";
import { runsAtOnce } from "../../js/load-time.ts";
import { closest, dottedName, isTypeofOperand, memberReadFrom, type Node } from "../../js/nodes.ts";
import { effectsWithoutCleanup, runsOnlyInRender } from "./analysis/components.ts";
import { augmentingWriteOf, isWithin, type Statement, withLocals } from "./analysis/statements.ts";
import { calleeOf, callThrough } from "./analysis/uses.ts";
import { isLocal, startsSomething } from "./analysis/writes.ts";
import type { ModuleGraph } from "./graph.ts";

export interface LoadEffects {
  /** Whether it changes, starts or looks at something outside what it makes. */
  hasSideEffect: boolean;
  /** The values that it reads, as they are at that moment. */
  reads: Set<Statement>;
  /** The packages and unknown globals that it may call. Their code cannot be judged here. */
  opaque: Set<string>;
}

/** Browsers' globals that only make or tell a value. */
const HARMLESS =
  /^(console|URL(SearchParams|Pattern)?|Text(En|De)coder|Abort\w+|Headers|Blob|File|FormData|DOM\w+|\w*Event(Target)?|\w*Element|Node|atob|btoa|structuredClone|crypto|performance|matchMedia|navigator|location|Intl)$/;
const HARMLESS_MEMBER = /^(document\.baseURI|\w+Storage\.getItem)$/;
/** What Preact, htm and signals offer for declaring things. */
const DECLARES =
  /^(html|h|Fragment|(Pure)?Component|create(Context|Ref|Element|Model)|memo|forwardRef|lazy|signal|computed)$/;

let knownGlobals: Record<"builtin" | "browser" | "worker", object> | undefined;

function kindOfGlobal(node: Node): "harmless" | "platform" | "unknown" {
  const { builtin, browser, worker } = (knownGlobals ??= createRequire(import.meta.url)("globals"));
  if (isTypeofOperand(node)) return "harmless";
  const isWindow = /^(window|globalThis|self)$/.test(dottedName(node)) && memberReadFrom(node);
  const name = isWindow || dottedName(node);
  const member = memberReadFrom(isWindow ? node.parent! : node);
  if (
    /^(location|navigator)$/.test(name) &&
    callThrough(node) &&
    !/^[a-z]+\.\w+\./.test(dottedName(calleeOf(callThrough(node)!)))
  )
    return "platform";
  if (HARMLESS.test(name) || HARMLESS_MEMBER.test(`${name}.${member}`)) return "harmless";
  if (Object.hasOwn(builtin, name))
    return /^(globalThis|eval|Function)$/.test(name) ? "platform" : "harmless";
  return isWindow || Object.hasOwn(browser, name) || Object.hasOwn(worker, name) ? "platform" : "unknown";
}

/**
 * How a statement is reached. The one in question runs at "load". A function is "called". Of a value that is "held"
 * already, only the closures can still run, and what they call is "shared" with that value's other users.
 */
type Mode = "load" | "called" | "held" | "shared";

export function loadEffectsOf(graph: ModuleGraph, start: Statement): LoadEffects {
  const found: LoadEffects = { hasSideEffect: false, reads: new Set(), opaque: new Set() };
  if (start.kind === "function") return found;
  // A statement that declares nothing is there for its effect.
  const isLogging = (call: Node): boolean =>
    !runsAtOnce(call) || dottedName(calleeOf(call)).startsWith("console.");
  const isEffect = start.kind === "action" && !start.augments && !start.calls.every(isLogging);
  const isOnlyLogging = start.calls.some((call) => call.parent === start.node && isLogging(call));
  if (isEffect && !isOnlyLogging) return { ...found, hasSideEffect: true };

  const seen = new Map<Statement, Set<string>>();
  const waiting: [Statement, Mode, isNow: boolean][] = [[start, "load", true]];
  const follow = (statement: Statement, mode: Mode, isNow: boolean): void => {
    const ways = seen.get(statement) ?? seen.set(statement, new Set()).get(statement)!;
    if (ways.size < ways.add(mode + isNow).size) waiting.push([statement, mode, isNow]);
  };
  for (const [statement, mode, isNow] of waiting) {
    const { file, value, uses, calls, writes, globals, augmentations } = statement;
    const isShared = mode === "held" || mode === "shared";
    const mayRun = (node: Node): boolean => canRun(node, statement, mode);
    const own = mode === "load" && statement.augments && augmentingWriteOf(statement);
    const kinds = globals.filter(mayRun).map((node) => [kindOfGlobal(node), dottedName(node)] as const);
    for (const [kind, name] of kinds) if (kind === "unknown") found.opaque.add(name);
    found.hasSideEffect =
      kinds.some(([kind]) => kind === "platform") ||
      calls.some((call) => startsSomething(call) && mayRun(call)) ||
      writes.some((write) => write !== own && !isLocal(write, isShared) && mayRun(write.node));
    if (found.hasSideEffect) break;

    if (mode === "held") for (const augmentation of augmentations) follow(augmentation, "held", isNow);
    for (const use of uses) {
      const runs = mayRun(use.node);
      if (use.how === "tag" || !(runs || (mode === "held" && !runsOnlyInRender(use.node, statement))))
        continue;
      const runsNow =
        isNow &&
        runs &&
        (mode === "held" ||
          statement.kind === "class" ||
          runsAtOnce(use.node, statement.kind === "function" ? value : undefined));
      if (use.isDynamic && !runsNow) continue;
      for (const { statement: target, from, name } of graph.targetsOf(file, use)) {
        if (!target) {
          if (from && callThrough(use.node) && !DECLARES.test(name)) found.opaque.add(from);
          continue;
        }
        if (runsNow && target !== start.augments) found.reads.add(target);
        if (use.how !== "call" && graph.isComponent(target)) continue;
        if (target.kind === "value") follow(target, "held", runsNow && Boolean(callThrough(use.node)));
        else if (!runs) follow(target, use.how === "call" ? "held" : "shared", false);
        else follow(target, isShared ? "shared" : "called", runsNow && use.how !== "value");
      }
    }
  }
  return found;
}

function canRun(node: Node, statement: Statement, mode: Mode): boolean {
  if (runsOnlyInRender(node, statement)) return false;
  // A closure that a literal only holds is not run by it. One that is given to a call may be.
  if (mode === "load") return runsAtOnce(node) || isGivenToCall(node);
  if (mode !== "held") return true;
  const isInConstructor = closest(
    node,
    (parent) => parent.type === "MethodDefinition" && parent.kind === "constructor",
  );
  const body = isInConstructor
    ? Reflect.get(isInConstructor, "value")
    : statement.kind === "function"
      ? statement.value
      : undefined;
  return !runsAtOnce(node, body);
}

const isGivenToCall = (node: Node): boolean =>
  Boolean(closest(node, (parent) => "callee" in parent && runsAtOnce(parent)));

/** Whether running some code twice leaves two of something: listeners, timers, entries of a list. */
export function accumulates(graph: ModuleGraph, start: Statement, code: Node[]): boolean {
  const waiting = new Map([
    [start, withLocals(start, code).filter((each) => code.includes(each) || isFunctionLike(each))],
  ]);
  for (const [statement, nodes] of waiting) {
    const { file, calls, writes, uses } = statement;
    const isIn = (node: Node): boolean => isWithin(nodes, node);
    if (calls.some((call) => isIn(call) && startsSomething(call))) return true;
    if (writes.some((write) => isIn(write.node) && write.accumulates && !isLocal(write, false))) return true;
    for (const use of uses.filter(({ node }) => isIn(node) && callThrough(node))) {
      for (const { statement: target } of graph.targetsOf(file, use)) {
        if (!target && use.node.parent!.type === "NewExpression") return true;
        if (target && !waiting.has(target)) waiting.set(target, [target.node]);
      }
    }
  }
  return false;
}

const isFunctionLike = (local: Node): boolean => /Function/.test((Reflect.get(local, "init") ?? local).type);

/** The effects that nothing undoes, and that must therefore not run again. */
export const lastingEffectsOf = (graph: ModuleGraph, statement: Statement): Node[] =>
  effectsWithoutCleanup(statement).filter((effect) => accumulates(graph, statement, [effect]));

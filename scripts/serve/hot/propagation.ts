// Works out which statements a save reaches: those that were edited, and those that use them. The rest keep their
// values, so a store beside an edited component holds its state. A change ends at a component's tag.
import { fingerprint } from "../../js/fingerprint.ts";
import { runsAtOnce } from "../../js/load-time.ts";
import type { Node } from "../../js/nodes.ts";
import { hasHooks, hasStaticData, hookOrder, initializers } from "./analysis/components.ts";
import { augmentingWriteOf, isWithin, type Statement, writeThrough } from "./analysis/statements.ts";
import { calleeName, type Use } from "./analysis/uses.ts";
import { type CacheFill, cacheFillsIn } from "./caches.ts";
import type { HotModule, ModuleGraph, Target } from "./graph.ts";
import { hasSameCode } from "./same-code.ts";

export interface Dependency {
  user: Statement;
  use: Use;
  target: Target;
}

export class Propagation {
  /** Those whose own code is new, or in which a name has come to mean something else. */
  readonly edited: Set<Statement> = new Set();
  /** Those that now do or give something else. */
  readonly changed: Set<Statement> = new Set();
  /** Those that only hold changed components, with these. */
  readonly holders: Map<Statement, Set<Statement>> = new Map();
  /** The changed components of which something that cannot run again holds the old version. */
  readonly stillHeld: Set<Statement> = new Set();
  /** Those whose state no longer fits their code. */
  readonly reset: Set<Statement> = new Set();
  /** The caches that are emptied, each with the statement that fills it. */
  readonly emptied: Map<CacheFill, Statement> = new Map();
  /** The modules that could be reached. */
  readonly modules: Set<HotModule> = new Set();

  readonly #before: ModuleGraph;
  readonly #after: ModuleGraph;
  readonly #edges = new Map<Statement, Dependency[]>();
  readonly #incoming = new Map<Statement, Dependency[]>();
  readonly #retargeted = new Set<Dependency>();
  readonly #waiting: Statement[] = [];

  constructor(before: ModuleGraph, after: ModuleGraph, saved: string[]) {
    [this.#before, this.#after] = [before, after];
    for (const file of saved) this.#include(file);
    do this.#spread();
    while (this.#emptyCaches());
    this.#findResets();
  }

  /** A statement as it was before the save. */
  previous({ file, key }: Statement): Statement | undefined {
    return this.#before.modules.get(file)?.topLevel.byKey.get(key);
  }

  usesOf(statement: Statement): Dependency[] {
    return this.#incoming.get(statement) ?? [];
  }

  /** Whether a part of a statement, which `pick` finds in either version, is new or uses something that has changed. */
  hasChangedIn(statement: Statement, pick: (version: Statement, graph: ModuleGraph) => Node[]): boolean {
    const [old, code] = [this.previous(statement), pick(statement, this.#after)];
    if (old !== statement && fingerprint(old ? pick(old, this.#before) : []) !== fingerprint(code))
      return true;
    return this.changesIn(statement).some(({ use }) => isWithin(code, use.node));
  }

  /** The uses through which a change comes into a statement. */
  changesIn(statement: Statement): Dependency[] {
    const edges = this.#edges.get(statement) ?? [];
    return edges.filter((edge) => this.#retargeted.has(edge) || this.#passes(edge) === "change");
  }

  /** Takes in a module and all that import it, and notes what is edited in them. */
  #include(start: string): void {
    const files = [start];
    for (const file of files) {
      const module = this.#after.modules.get(file)!;
      if (this.modules.size === this.modules.add(module).size) continue;
      for (const importer of this.#after.importersOf(file)) files.push(importer);
      for (const statement of module.topLevel.statements) this.#compare(statement);
    }
  }

  #compare(statement: Statement): void {
    const edgesOf = (user: Statement, graph: ModuleGraph): Dependency[] =>
      user.uses.flatMap((use) => graph.targetsOf(user.file, use).map((target) => ({ user, use, target })));
    const edges = edgesOf(statement, this.#after);
    this.#edges.set(statement, edges);
    for (const edge of edges) {
      const used = edge.target.statement;
      if (used && !this.#incoming.get(used)?.push(edge)) this.#incoming.set(used, [edge]);
    }

    const old = this.previous(statement);
    const meaningOf = ({ use, target }: Dependency): string =>
      `${Reflect.get(use.node, "name")} ${target.id}`;
    const known = new Set(old && edgesOf(old, this.#before).map(meaningOf));
    const retargeted = edges.filter((edge) => !known.has(meaningOf(edge)));
    for (const edge of retargeted) this.#retargeted.add(edge);
    const hasSameTargets = retargeted.length === 0 && known.size === new Set(edges.map(meaningOf)).size;
    if (
      old &&
      hasSameTargets &&
      (old === statement || hasSameCode([old, this.#before], [statement, this.#after]))
    )
      return;
    this.edited.add(statement);
    this.#change(statement);
  }

  #change(statement: Statement): void {
    if (this.changed.size < this.changed.add(statement).size) this.#waiting.push(statement);
  }

  #hold(holder: Statement, components: Iterable<Statement>): void {
    if (!this.#canRenew(holder)) return void [...components].forEach((each) => this.stillHeld.add(each));
    const held = this.holders.get(holder) ?? this.holders.set(holder, new Set()).get(holder)!;
    const { size } = held;
    for (const component of components) held.add(component);
    if (held.size > size) this.#waiting.push(holder);
  }

  /** A function, or a table that nothing writes to, can be made again with no loss. */
  #canRenew(holder: Statement): boolean {
    if (holder.kind === "function" || holder.kind === "class" || this.#after.isComponent(holder)) return true;
    const isTable = (each: Statement): boolean =>
      each.calls.every(
        (call) =>
          !runsAtOnce(call) ||
          (call === augmentingWriteOf(each)?.node && each.augments) ||
          /^(Map|Set|freeze|html|h)$/.test(calleeName(call)),
      );
    const whole = holder.augments ?? holder;
    const isWritten = ({ user, use }: Dependency): boolean =>
      user.augments !== whole && Boolean(writeThrough(user, use));
    const isDeclared =
      whole.kind !== "action" && (whole.kind !== "value" || this.#after.isComponent(whole) || isTable(whole));
    return isDeclared && whole.augmentations.every(isTable) && !this.usesOf(whole).some(isWritten);
  }

  /** What a use takes over from its target. */
  #passes({ use, target: { statement } }: Dependency): "change" | "hold" | undefined {
    if (!statement || !(this.changed.has(statement) || this.holders.has(statement))) return;
    const isComponent = this.#after.isComponent(statement);
    // Preact finds the latest version of whatever it renders.
    if (use.how === "tag" && (isComponent || statement.kind === "function")) return;
    if (!this.changed.has(statement)) return "hold";
    const isOnlyRendered =
      isComponent && ![statement, this.previous(statement) ?? statement].some(hasStaticData);
    return isOnlyRendered && use.how === "value" ? "hold" : "change";
  }

  #spread(): void {
    for (let statement; (statement = this.#waiting.pop());) {
      const isChanged = this.changed.has(statement);
      const held = isChanged ? [statement] : this.holders.get(statement)!;
      if (statement.augments && isChanged) this.#change(statement.augments);
      else if (statement.augments) this.#hold(statement.augments, held);
      for (const edge of this.usesOf(statement)) {
        const passed = this.#passes(edge);
        if (passed === "change") this.#change(edge.user);
        else if (passed) this.#hold(edge.user, held);
      }
    }
  }

  #emptyCaches(): boolean {
    const { size } = this.changed;
    for (const statement of [...this.changed].filter((each) => this.previous(each))) {
      for (const fill of cacheFillsIn(this.#after, statement)) {
        const { file, key } = fill.cache;
        const pick = (version: Statement, graph: ModuleGraph): Node[] =>
          cacheFillsIn(graph, version).flatMap(({ cache, code }) =>
            cache.file === file && cache.key === key ? code : [],
          );
        if (!this.hasChangedIn(statement, pick)) continue;
        this.emptied.set(fill, statement);
        this.#include(file);
        this.#change(fill.cache);
      }
    }
    return this.changed.size > size;
  }

  #findResets(): void {
    const hooksOf = (version: Statement, graph: ModuleGraph): string => {
      const hooks = graph.calleesOf(version).filter(hasHooks);
      return [hookOrder(version), ...hooks.map(({ file, key }) => file + key)].join();
    };
    for (const statement of this.changed) {
      const old = this.previous(statement);
      const hasOtherHooks =
        old && old !== statement && hooksOf(old, this.#before) !== hooksOf(statement, this.#after);
      const isInstance = statement.kind !== "class" || this.#after.isClassComponent(statement);
      if (old && isInstance && (hasOtherHooks || this.hasChangedIn(statement, initializers)))
        this.reset.add(statement);
    }
    for (const statement of this.reset)
      for (const { user, use } of this.usesOf(statement))
        if (use.how === "call" || (use.how === "value" && user.kind === "value" && this.changed.has(user)))
          this.reset.add(user);
  }
}

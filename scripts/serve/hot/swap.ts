// Works out what a save changes: the parts that were edited, and those that use them. The rest keep their values, so a
// store beside an edited component holds its state. A change ends at a component, which the page swaps where it stands.
import { lineAt } from "../../base/text.ts";
import { type HotModule, isComponent, type ModuleGraph, type Reading, type Target } from "./graph.ts";
import type { Anatomy, Part } from "./parts.ts";
import type { Use } from "./uses.ts";

/** Why a save cannot be swapped in: "`file`:`line` `reason`". */
export interface Obstacle {
  file: string;
  line?: number;
  reason: string;
}

/** A part is "changed" if it now does something else. It is "renewed" if it only holds a component that has changed. */
type Status = "changed" | "renewed";

interface Place {
  module: HotModule;
  part: Part;
  edges: { use: Use; target: Target }[];
}

const idOf = ({ module, part }: Place): string => `${module.file} ${part.key}`;
const meaningOf = ({ part, edges }: Place): string =>
  [part.text, ...edges.map(({ target }) => target.id)].join("\n");

/** Takes the saved texts into the graph, and marks with `step` what must run again. After an obstacle the graph is spent. */
export function swap(graph: ModuleGraph, saved: Map<string, Reading>, step: number): Obstacle | undefined {
  const modules = graph.withImporters([...saved.keys()]);
  const before = new Map(placesIn(graph, modules).map((place) => [idOf(place), place]));
  for (const [file, reading] of saved) {
    const obstacle = changedEffects(graph.modules.get(file)!, reading);
    if (obstacle) return obstacle;
    graph.set(file, reading).step = step;
  }

  const places = placesIn(graph, modules);
  const statuses = new Map<Part, Status>();
  const rehooked = new Set<Part>();
  const mark = ({ module, part }: Place, status: Status): void => {
    statuses.set(part, status);
    module.changedAt.set(part.key, (module.step = step));
  };
  for (const place of places) {
    const old = before.get(idOf(place));
    if (!old || meaningOf(old) !== meaningOf(place)) mark(place, "changed");
    if (old && old.part.hooks !== place.part.hooks) rehooked.add(place.part);
  }

  const statusThrough = ({ use, target: { module, part } }: Place["edges"][number]): Status | undefined => {
    // A module that runs again has variables of its own. They get the old values, but their users must move over.
    if (part?.isReassigned && module!.step === step) return "changed";
    const status = part && statuses.get(part);
    if (!status || !isComponent(part) || use.how === "call") return status;
    return use.how === "other" ? "renewed" : undefined;
  };
  const progress = (): string =>
    [...statuses.values(), rehooked.size, modules.filter((each) => each.step === step).length].join();
  for (let last; last !== (last = progress());) {
    for (const place of places) {
      const { part, edges } = place;
      const incoming = edges.map(statusThrough);
      if (incoming.includes("changed")) mark(place, "changed");
      else if (incoming.includes("renewed") && !statuses.has(part) && isCheapToRenew(part))
        mark(place, "renewed");
      const runsHooksOf = ({ how }: Use): boolean => how === "call" || (how === "other" && part.callsAtOnce);
      if (edges.some(({ use, target }) => runsHooksOf(use) && rehooked.has(target.part!))) rehooked.add(part);
    }
    for (const module of modules)
      if (reexported(graph, module).some((each) => each.step === step)) module.step = step;
  }

  for (const { module, part } of places) if (rehooked.has(part)) module.rehookedAt.set(part.key, step);
  for (const { module, part, edges } of places.filter((each) => statuses.get(each.part) === "changed")) {
    const isComputed = (edge: Place["edges"][number]): boolean =>
      /^@\d/.test(edge.use.from ?? "") && statusThrough(edge) === "changed";
    const reason = edges.some(isComputed)
      ? "imports the change by a computed name"
      : reasonAgainst(graph, module, part);
    if (reason) return { file: module.file, line: lineAt(module.code, part.start), reason };
  }
  return modules.flatMap((module) => (module.step === step && faultOfRerun(graph, module)) || [])[0];
}

function placesIn(graph: ModuleGraph, modules: HotModule[]): Place[] {
  return modules.flatMap((module) =>
    module.anatomy.parts.map((part) => ({
      module,
      part,
      edges: part.uses.flatMap((use) => graph.targetsOf(module, use).map((target) => ({ use, target }))),
    })),
  );
}

/** A table or a wrapper may call the components that it holds, and so needs the new ones. What may hold state is spared. */
function isCheapToRenew({ role, mayBeComponent, callsAtOnce, isReassigned }: Part): boolean {
  return role === "repeatable" || mayBeComponent || (role === "value" && !callsAtOnce && !isReassigned);
}

function reexported(graph: ModuleGraph, module: HotModule): HotModule[] {
  const { exports, stars } = module.anatomy;
  return [...stars, ...exports.flatMap(([, { from }]) => from ?? [])].flatMap((from) =>
    graph.linked(module, from),
  );
}

const isEntry = (graph: ModuleGraph, { file }: HotModule): boolean => graph.importersOf(file).size === 0;

/** What has happened cannot be taken back. Only an import of a further stylesheet or script can be added to it. */
function changedEffects({ file, anatomy }: HotModule, { anatomy: next }: Reading): Obstacle | undefined {
  const effects = ({ parts }: Anatomy): string =>
    parts.flatMap(({ role, text }) => (role === "effect" ? text : [])).join();
  const isSame =
    effects(anatomy) === effects(next) &&
    anatomy.effectImports.every((each) => next.effectImports.includes(each));
  return isSame ? undefined : { file, reason: "has changed what it does as the page starts" };
}

function reasonAgainst(graph: ModuleGraph, module: HotModule, part: Part): string | undefined {
  if (isComponent(part)) return;
  const startsPage = isEntry(graph, module) && part.role === "value" && part.callsAtOnce;
  if (part.role === "effect" || startsPage) return "runs once as the page starts, and the change reaches it";
  if (isEntry(graph, module) && graph.exported(module, "*").some((target) => target.part === part))
    return "exports something other than a component, and it is not known to whom";
}

function faultOfRerun(graph: ModuleGraph, module: HotModule): Obstacle | undefined {
  const { file, anatomy } = module;
  if (!anatomy.isComplete) return { file, reason: "has top-level code that cannot be run again in part" };
  if (isEntry(graph, module) && !anatomy.parts.some(isComponent))
    return { file, reason: "starts a page or a worker, and has no components" };
}

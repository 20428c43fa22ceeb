import { fingerprint } from "../../js/fingerprint.ts";
import { runsAtOnce } from "../../js/load-time.ts";
import type { Statement } from "./analysis/statements.ts";
import type { ModuleGraph } from "./graph.ts";

type Version = [Statement, ModuleGraph];

/** Whether a save has left a statement as it was, apart from layout, comments and types. */
export function hasSameCode(old: Version, next: Version): boolean {
  if (surroundingsOf(old) !== surroundingsOf(next)) return false;
  return textOf(old) === textOf(next) || fingerprint([old[0].node]) === fingerprint([next[0].node]);
}

const textOf = ([{ file, node }, graph]: Version): string =>
  graph.modules.get(file)!.record.code.slice(node.start, node.end);

/** Its keyword, its augmentations, and how many names it needs too early: `const b = a` fails above `const a`. */
function surroundingsOf([{ file, node, uses, augmentations }, graph]: Version): string {
  const { byName } = graph.modules.get(file)!.topLevel;
  const early = uses.filter((use) => {
    const declared = use.from === undefined ? byName.get(use.name)?.node : undefined;
    return (
      declared &&
      declared.start > use.node.start &&
      declared.type !== "FunctionDeclaration" &&
      runsAtOnce(use.node)
    );
  });
  return [Reflect.get(node.parent!, "kind"), early.length, ...augmentations.map(({ key }) => key)].join();
}

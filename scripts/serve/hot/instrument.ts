// What `npm start` adds to a module so that it can be swapped. Every line stays where it is.
import type { Edit } from "../../base/text.ts";
import { lastName, type Node } from "../../js/nodes.ts";
import type { ModuleRecord } from "../../js/record.ts";
import { DEV_PREFIX } from "../dev-site.ts";
import { inlineComponents, isFunctionComponent, wrappersOf } from "./analysis/components.ts";
import type { Statement } from "./analysis/statements.ts";
import { calleeName } from "./analysis/uses.ts";
import type { HotModule, ModuleGraph } from "./graph.ts";
import { lastingEffectsOf } from "./side-effects.ts";

/** The saves at which a statement last had to run, to have its effects run again, and to drop its state. */
export type History = [ranAt: number, refreshedAt: number, resetAt: number];

export interface Version {
  /** The save at which the module last had to run again. Saves are counted from 1. */
  step: number;
  /** By the key of each statement. */
  history: Map<string, History>;
  /** Whether the page must watch it for side effects as it runs again. */
  isWatched?: boolean;
}

/** Code to put around a stretch of the source. */
type Wrap = [span: Pick<Node, "start" | "end">, before: string, after: string];

const DEFAULT = "$bivyDefault";
const quote = JSON.stringify;
const variableFor = (name: string): string => (name === "default" ? DEFAULT : name);

/** `id` is the module's path on the site. */
export function hotEdits(graph: ModuleGraph, module: HotModule, id: string, version: Version): Edit[] {
  const { record, topLevel } = module;
  const { statements, byName, isSeparable } = topLevel;
  const { step, history, isWatched } = version;
  const historyOf = ({ key }: Statement): History => history.get(key) ?? [0, 0, 0];
  const keptFor = (statement: Statement): string => `$bivy.kept(${quote(id)}, ${historyOf(statement)[0]})`;
  const idOf = ({ key }: Statement): string => `${id} ${key}`;
  const register = (each: Statement, suffix: string): string =>
    `$bivy.register(${quote(id)}, ${quote(idOf(each) + suffix)}, ${quote(historyOf(each).slice(1))}, `;

  const functions = statements.filter(({ value }) => value?.type === "FunctionDeclaration");
  const restore = (statement: Statement): string =>
    statement.names
      .map((name) => ` ${variableFor(name)} = ${keptFor(statement)}?.${name} ?? ${variableFor(name)};`)
      .join("");
  // Only a module that renders loads Preact for this, so a page's islands still wait.
  const renders = statements.some(
    (each) => graph.isComponent(each) || each.uses.some(({ how }) => how === "tag"),
  );
  const header = [
    `import * as $bivy from "${DEV_PREFIX}live/hot-modules.ts";`,
    renders ? `import "${DEV_PREFIX}live/hot-components.ts";` : "",
    isWatched ? `$bivy.watch(${quote(id)});` : "",
    ...(step > 0 ? functions.map(restore) : []),
  ];
  const accessors = [...byName.keys()].map((name) => {
    const variable = variableFor(name);
    return `get ${name}() { return ${variable} }, set ${name}($bivyValue) { ${variable} = $bivyValue }`;
  });
  const footer = [
    ...statements.flatMap((each) =>
      each.kind === "function" ||
      each.kind === "class" ||
      (each.kind === "value" && inlineComponents(each).length > 0)
        ? `${register(each, wrapperOf(each))}${variableFor(each.names[0]!)});`
        : [],
    ),
    `$bivy.ran(${quote(id)}, ${step}, { ${isSeparable ? accessors.join(", ") : ""} });`,
    byName.has("default") ? `export { ${DEFAULT} as default };` : "",
  ];

  const wraps = statements.flatMap((statement): Wrap[] => [
    ...(statement.node.type === "ExportDefaultDeclaration" ? namingDefault(statement) : []),
    ...(step > 0 ? unlessKept(record, statement, keptFor(statement), restore(statement)) : []),
    ...inlineComponents(statement).map((node, at): Wrap => [node, register(statement, ` ${at}`), ")"]),
    ...(statement.kind === "class" ? [] : lastingEffectsOf(graph, statement)).map((node): Wrap => [
      node,
      "$bivy.once(",
      ")",
    ]),
    ...(isFunctionComponent(statement)
      ? [atEntry(statement.value!, `$bivy.called(${quote(idOf(statement))})`)]
      : []),
    ...statement.writes.flatMap(({ node, root, isRebinding }): Wrap[] => {
      const use =
        isRebinding && isSeparable && statement.uses.find((each) => each.node === root && !each.from);
      return use ? [[node, `$bivy.assigned(${quote(id)}, ${step}, ${quote(use.name)}, `, ")"]] : [];
    }),
  ]);
  const end = record.code.length;
  return [
    { start: 0, end: 0, text: header.join("") },
    ...nested([...wraps, ...comparisons(record).map((node): Wrap => [node, "$bivy.typeFor((", "))"])]),
    ...keywordEdits(module),
    { start: end, end, text: `\n;${footer.join("")}` },
  ];
}

/** What another wrapper makes of a function is another component. */
const wrapperOf = (statement: Statement): string =>
  statement.value?.type === "CallExpression"
    ? ` ${wrappersOf(statement) ?? calleeName(statement.value)}`
    : "";

/** Of two wraps around one stretch, the earlier is the outer. */
function nested(wraps: Wrap[]): Edit[] {
  const sorted = wraps.toSorted(([a], [b]) => a.start - b.start || b.end - a.end);
  const insert = (at: number, text: string): Edit => ({ start: at, end: at, text });
  return [
    ...sorted.toReversed().map(([{ end }, , after]) => insert(end, after)),
    ...sorted.map(([{ start }, before]) => insert(start, before && ` ${before}`)),
  ].filter(({ text }) => text);
}

/** Makes a statement take its values from `kept`, the variables of the module's earlier run, where a page has those. */
function unlessKept(
  record: ModuleRecord,
  { node, value, names, kind }: Statement,
  kept: string,
  restore: string,
): Wrap[] {
  if (value?.type === "FunctionDeclaration") return [];
  if (kind === "action" && node.type !== "VariableDeclarator") return [[node, `if (!${kept}) { `, " }"]];
  if (node.type !== "VariableDeclarator" && node.type !== "ExportDefaultDeclaration")
    return [[node, "", restore]];
  if (node.type === "VariableDeclarator" && node.id.type !== "Identifier")
    return [[node, `{ ${names.join(", ")} } = ${kept} ?? {}, {} = ${kept} ?? [(`, ")]"]];
  const [name] = names as [string];
  if (!value) return [[node, "", ` = ${kept}?.${name}`]];
  const [sign, from] = node.type === "VariableDeclarator" ? ["=", node.id.end] : ["default", node.start];
  const span = {
    start: find(record, [sign], from) + sign.length,
    end: node.end - Number(record.code[node.end - 1] === ";"),
  };
  // As a property's value, a function gets the name that it would have had.
  return [[span, `(${kept} ?? { ${name}: (`, `) }).${name}`]];
}

/** A class declaration that becomes a value needs an end. */
const namingDefault = ({ node, value }: Statement): Wrap[] =>
  value!.type === "ClassDeclaration" ? [[node, "", ";"]] : [];

function atEntry(fn: Node, call: string): Wrap {
  const body: Node = Reflect.get(fn, "body");
  return body.type === "BlockStatement"
    ? [{ start: body.start + 1, end: body.end - 1 }, `${call};`, ""]
    : [body, `(${call}, `, ")"];
}

/** A later version gives its values to this one, so each top-level name must be a variable that can be set. */
function keywordEdits({ record, topLevel: { statements, isSeparable } }: HotModule): Edit[] {
  const replace = (start: number, old: string, text: string): Edit => ({
    start,
    end: start + old.length,
    text,
  });
  return statements.flatMap(({ node, value }): Edit[] => {
    const { parent } = node;
    if (parent?.type === "VariableDeclaration")
      return isSeparable && parent.kind === "const" && parent.declarations[0] === node
        ? [replace(parent.start, "const", "let  ")]
        : [];
    if (node.type !== "ExportDefaultDeclaration") return [];
    const isHoisted = value!.type === "FunctionDeclaration";
    return [
      replace(node.start, "export", isHoisted ? "" : "let"),
      replace(find(record, ["default"], node.start), "default", isHoisted ? "" : `${DEFAULT} =`),
      ...(isHoisted ? [replace(find(record, ["(", "<"], value!.start), "", ` ${DEFAULT}`)] : []),
    ];
  });
}

/** The first of some words or signs from an offset on, outside comments. */
function find({ code, comments }: ModuleRecord, words: string[], from: number): number {
  const isCode = (at: number): boolean => !comments.some(({ start, end }) => start <= at && at < end);
  while (!(words.some((word) => code.startsWith(word, from)) && isCode(from))) from++;
  return from;
}

/** Both sides of each `a === Tab`, and the same in a `switch`. All versions of a component must count as one. */
function comparisons({ syntax: { nodesOf } }: ModuleRecord): Node[] {
  const groups: Node[][] = [
    ...nodesOf("BinaryExpression").flatMap(({ operator, left, right }) =>
      /^[!=]=/.test(operator) ? [[left, right]] : [],
    ),
    ...nodesOf("SwitchStatement").map(({ discriminant, cases }) => [
      discriminant,
      ...cases.flatMap(({ test }) => test ?? []),
    ]),
  ];
  return groups.filter((sides) => sides.some((side) => /^\p{Lu}(.*\p{Ll}|$)/u.test(lastName(side)))).flat();
}

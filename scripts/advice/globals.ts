// What bundlers and Node supply to a module, and browsers do not.
import { parseSync } from "oxc-parser/src-js/bindings";
import { memoizeByFile } from "../base/memoize.ts";
import { lineAt } from "../base/text.ts";
import { languageOf } from "../js/parse.ts";
import type { Finding } from "./finding.ts";

const FOR_VALUES =
  'Export the values from a module of your own, or read them from a <script type="application/json"> block that the server fills in.';
const FOR_FOLDERS = "List the imports, or load a module by a computed name: import(`./pages/${name}.ts`)";
const FOR_PATHS = 'For the address of a file, write new URL("./file", import.meta.url).';

const REMEDIES: Record<string, string> = {
  "import.meta.env": FOR_VALUES,
  "import.meta.glob": FOR_FOLDERS,
  "import.meta.globEager": FOR_FOLDERS,
  "import.meta.webpackContext": FOR_FOLDERS,
  "import.meta.hot": "Remove it. npm start swaps saved modules by itself.",
  "import.meta.dirname": FOR_PATHS,
  "import.meta.filename": FOR_PATHS,
  "process.env": FOR_VALUES,
  "require.context": FOR_FOLDERS,
  "require()": "Write import.",
  "module.exports": "Write export.",
};

/** Few modules match, and only those are parsed for a syntax tree. */
const SUSPECT = /\bimport\.meta\b(?!\.(url|resolve)\b)|\bprocess\??\.env\b|\brequire[(.]|\bmodule\.exports\b/;

/** The members of a syntax tree's nodes that are read here. */
interface Node {
  type?: string;
  start: number;
  name?: string;
  value?: unknown;
  operator?: string;
  declare?: boolean;
  optional?: boolean;
  computed?: boolean;
  declarations?: Node[];
  params?: Node[];
  properties?: Node[];
  id?: Node;
  init?: Node;
  key?: Node;
  local?: Node;
  left?: Node;
  test?: Node;
  meta?: Node;
  object?: Node;
  property?: Node;
  callee?: Node;
  argument?: Node;
  expression?: Node;
}

export const missingGlobals: (key: string, code: string) => Finding[] = memoizeByFile((key, code) => {
  if (!SUSPECT.test(code)) return [];
  const nodes = nodesOf(key, code);
  const provided = new Set(nodes.flatMap(providedBy));
  // `if (import.meta.hot)` is meant to be false outside Vite.
  const isTested = nodes.some((node) => testedBy(node) === "import.meta.hot");
  if (isTested) provided.add("import.meta.hot");
  return nodes.flatMap((node) =>
    usedBy(node)
      .filter(
        (name) => Object.hasOwn(REMEDIES, name) && !provided.has(name) && !provided.has(/\w+/.exec(name)![0]),
      )
      .map((name) => ({
        offset: node.start,
        what: (place) => `${name}, used at ${place}, does not exist in a browser.`,
        remedy: REMEDIES[name]!,
      })),
  );
});

/** Warnings for a package's module. Most that read `import.meta.env` first ask whether it is there. */
export function needsOfVite(file: string, name: string, code: string): string[] {
  if (!/import\.meta\.(env\.|glob)/.test(code) || /import\.meta\.env\b\s*[^.\s]/.test(code)) return [];
  return missingGlobals(file, code)
    .map(({ what, offset }) => what(`${name}:${lineAt(code, offset)}`))
    .filter((message) => /^import\.meta\.(env|glob)/.test(message))
    .slice(0, 1)
    .map(
      (message) =>
        `${message}\nThat file is meant for Vite. Import a compiled build of its package, if it has one.`,
    );
}

function nodesOf(key: string, code: string): Node[] {
  const nodes: Node[] = [];
  const { program } = parseSync("module.js", code, {
    lang: languageOf(key),
    sourceType: "module",
  });
  // The bindings hand the tree over as JSON.
  JSON.parse(program as unknown as string, (_, value) => (value?.type && nodes.push(value), value));
  return nodes;
}

/** An expression as a dotted name, seen through brackets and casts. */
function nameOf(node?: Node): string {
  if (!node) return "";
  if (node.type === "MetaProperty") return `${node.meta!.name}.${node.property!.name}`;
  if (node.type !== "MemberExpression") return node.name ?? nameOf(node.expression);
  const member = node.computed ? node.property!.value : node.property!.name;
  return `${nameOf(node.object)}.${member}`;
}

function usedBy(node: Node): string[] {
  if (node.type === "MemberExpression") return [nameOf(node)];
  if (node.type === "CallExpression") return [`${nameOf(node.callee)}()`];
  return node.id?.properties?.map(({ key }) => `${nameOf(node.init)}.${nameOf(key)}`) ?? [];
}

/** The names that a node declares or assigns, or asks about with `typeof` as code for several platforms does. */
function providedBy(node: Node): string[] {
  if (node.declare) return [];
  if (node.operator === "typeof") return [nameOf(node.argument)];
  if (node.type === "AssignmentExpression" && nameOf(node.left) !== "module.exports")
    return [nameOf(node.left).replace(/^(window|globalThis|self)\./, "")];
  const declared = node.declarations?.map(({ id }) => id) ?? [];
  const named = node.type === "FunctionDeclaration" ? [node.id] : [];
  return [...declared, ...named, node.local, ...(node.params ?? [])].map(nameOf);
}

function testedBy(node: Node): string {
  if (node.type === "LogicalExpression") return nameOf(node.left);
  return nameOf(node.optional ? node.object : node.test);
}

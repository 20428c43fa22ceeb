// What bundlers and Node supply to a module, and browsers do not.
import { type Edit, lineAt } from "../../base/text.ts";
import { memberUse } from "../../js/members.ts";
import {
  dottedName,
  isAssigned,
  isCallee,
  isTypeofOperand,
  memberReadFrom,
  type Node,
} from "../../js/nodes.ts";
import { type ModuleRecord, readModule } from "../../js/record.ts";
import type { Module } from "../../project/module.ts";
import type { Finding, Fixer } from "../finding.ts";
import { globFix } from "./glob.ts";

const FOR_VALUES =
  'Export the values from a module of your own, which "imports" in package.json can choose by mode, or read them from a <script type="application/json"> block that the server fills in.';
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

/** `root` is the `import.meta` or the global that `name` starts with. */
interface Use {
  name: string;
  root: Node;
}

export function* checkGlobals(module: Module): Generator<Finding> {
  for (const { name, root } of module.record.fact(missingUses)) {
    yield {
      rule: name,
      source: module,
      offset: root.start,
      what: (at) => `${name}, used at ${at}, does not exist in a browser.`,
      remedy: REMEDIES[name]!,
      fix: fixOf(module, name, root),
    };
  }
}

function fixOf(module: Module, name: string, root: Node): Finding["fix"] {
  const member = root.parent!;
  if (name.startsWith("import.meta.glob")) return globFix(module, member);
  const key = memberReadFrom(member);
  // Of process.env, Vite fills in this one alone.
  if (name !== "import.meta.env" && !(name === "process.env" && key === "NODE_ENV")) return;
  const { start, end } = memberReadFrom(root) ? member : root;
  return (fixer: Fixer): Edit[] => {
    if (memberReadFrom(root)) return [{ start, end, text: fixer.env(key) }];
    return [{ start, end, text: `{ ...import.meta, env: ${fixer.env()} }` }];
  };
}

function missingUses(record: ModuleRecord): Use[] {
  const metas = record.hasImportMeta ? record.syntax.nodesOf("MetaProperty") : [];
  const globals = ["process", "require", "module"].map((name) => record.usesOfGlobal(name));
  return [metas, ...globals]
    .flatMap((roots) => {
      // Code for several platforms tests for the global, or supplies it.
      if (roots.some((root) => isTypeofOperand(root) || isAssigned(root))) return [];
      const uses = roots.flatMap((root) => namesAt(root).map((name) => ({ name, root })));
      const provided = new Set(uses.filter(isProvided).map(({ name }) => name));
      return uses.filter(({ name }) => Object.hasOwn(REMEDIES, name) && !provided.has(name));
    })
    .filter(({ root }) => root.type === "MetaProperty" || !isSetOnWindow(record, dottedName(root)))
    .sort((a, b) => a.root.start - b.root.start);
}

function namesAt(root: Node): string[] {
  const name = dottedName(root);
  return isCallee(root) ? [`${name}()`] : memberUse([root]).members.map((member) => `${name}.${member}`);
}

function isProvided({ name, root }: Use): boolean {
  const member = root.parent!;
  if (name === "module.exports" || !memberReadFrom(root)) return false;
  // `if (import.meta.hot)` is meant to be false outside Vite.
  if (name === "import.meta.hot" && isTested(member)) return true;
  return isAssigned(member) || (name !== "import.meta.env" && isTypeofOperand(member));
}

function isTested(node: Node): boolean {
  const parent = node.parent!;
  if (parent.type === "LogicalExpression") return parent.left === node;
  return parent.type === "MemberExpression" ? parent.optional : "test" in parent && parent.test === node;
}

function isSetOnWindow(record: ModuleRecord, name: string): boolean {
  return ["window", "globalThis", "self"]
    .flatMap((each) => record.usesOfGlobal(each))
    .some((use) => memberReadFrom(use) === name && isAssigned(use.parent!));
}

/** Warnings for a package's module. Most that read `import.meta.env` first ask whether it is there. */
export function viteOnlyWarnings(file: string, name: string, code: string): string[] {
  if (!/import\.meta\.(env|glob)/.test(code)) return [];
  const uses = readModule(file, code)
    .fact(missingUses)
    .filter((use) => /^import\.meta\.(env|glob)/.test(use.name));
  const isGuarded = ({ name, root }: Use): boolean =>
    name === "import.meta.env" && (!memberReadFrom(root.parent!) || isTested(root.parent!));
  const [first] = uses.some(isGuarded) ? [] : uses;
  if (!first) return [];
  return [
    `${first.name}, used at ${name}:${lineAt(code, first.root.start)}, does not exist in a browser.\nThat file is meant for Vite. Import a compiled build of its package, if it has one.`,
  ];
}

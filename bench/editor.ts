import fs from "node:fs";
import path from "node:path";
import type {
  CompletionList,
  FullDocumentDiagnosticReport,
  WorkspaceEdit,
} from "vscode-languageserver-protocol";
import { type Editor, processTree, startEditor } from "../scripts/testing/editor.ts";
import { HOME, project, read } from "../scripts/testing/scratch.ts";
import { inTurn, timeOf } from "./measure.ts";
import type { Row } from "./report.ts";

const MODULES = 500;
const TSC = path.join(HOME, "node_modules/typescript/bin/tsc");

interface Side {
  editor: Editor;
  extension: string;
}

/** A form that shows up to four others. `typed` is the end of its first tag for one of them. */
function part(id: number, extension: string, typed = "", keystroke = 0): string {
  const children = [1, 2, 3, 4].map((nth) => id * 4 + nth).filter((child) => child < MODULES);
  const markup = `<section class="part">
    <h2 title="${keystroke}">\${title}</h2>
    <form onSubmit=\${(event) => event.preventDefault()}>
      <label for="name">Name</label>
      <input id="name" value=\${name} onInput=\${(event) => setName(event.currentTarget.value)} />
      <\${Button} variant="plain" onPress=\${(count) => setName(count.toFixed())} ${typed} />
    </form>
    <ul>\${items.map((item) => ${inTemplate("<li key=${item}><a href=${item}>${item}</a></li>", extension)})}</ul>
    ${children.map((child) => `<\${Part${child}} title="a" items=\${items} />`).join("\n")}
  </section>`;
  return `${extension === "ts" ? 'import { html } from "htm/preact";' : ""}
    import { useState } from "preact/hooks";
    import { Button } from "./button.ts";
    ${children.map((child) => `import { Part${child} } from "./${child}.${extension}";`).join("\n")}
    export function Part${id}({ title, items }: { title: string; items: string[] }) {
      const [name, setName] = useState("");
      return ${inTemplate(markup, extension)};
    }`;
}

const inTemplate = (markup: string, extension: string): string =>
  extension === "ts" ? `html\`${markup}\`` : markup.replace(/<\$\{(\w+)\}/g, "<$1").replaceAll("${", "{");

const BUTTON = `export function Button(props: { var‸iant?: "plain" | "danger"; size?: number; onPress(count: number): void }) {
  return props.size;
}`;

async function start(extension: string): Promise<Side> {
  const tsconfig = JSON.parse(read(HOME, "tsconfig.json"));
  if (extension === "tsx")
    Object.assign(tsconfig.compilerOptions, { jsx: "react-jsx", jsxImportSource: "preact" });
  const parts = Array.from({ length: MODULES }, (_, id) => [`src/${id}.${extension}`, part(id, extension)]);
  const files = {
    ...Object.fromEntries(parts),
    "src/button.ts": BUTTON.replace("‸", ""),
    "tsconfig.json": tsconfig,
  };
  const root = project(files, ["preact", "htm", "typescript"]);
  return {
    editor: await startEditor(root, extension === "tsx" ? { command: [TSC, "--lsp"] } : {}),
    extension,
  };
}

let keystrokes = 0;
const type = ({ editor, extension }: Side, typed: string): object =>
  editor.type(`src/1.${extension}`, part(1, extension, typed, ++keystrokes));

async function complete(side: Side): Promise<void> {
  const { items } = await side.editor.ask<CompletionList>("completion", type(side, "si‸"));
  if (!items.some(({ label }) => label.startsWith("size"))) throw new Error("The prop was not offered.");
}

async function diagnose(side: Side): Promise<void> {
  const { items } = await side.editor.ask<FullDocumentDiagnosticReport>("diagnostic", type(side, 'size="1"'));
  if (items.filter(({ severity }) => severity === 1).length !== 1) throw new Error(JSON.stringify(items));
}

async function rename({ editor }: Side): Promise<void> {
  const { changes = {} } = await editor.ask<WorkspaceEdit>("rename", {
    ...editor.type("src/button.ts", BUTTON),
    newName: "tone",
  });
  if (Object.keys(changes).length !== MODULES + 1) throw new Error("The prop was not renamed everywhere.");
}

/** In MB. Before Node 22, `tsc` leaves a Node process waiting for the compiler, which counts for neither side. */
function peakMemory({ editor }: Side): number {
  const proc = (pid: number, name: string): string => fs.readFileSync(`/proc/${pid}/${name}`, "utf8");
  return processTree(editor.child.pid!)
    .filter((pid) => !proc(pid, "cmdline").includes("typescript/bin/tsc"))
    .reduce((sum, pid) => sum + Number(/VmHWM:\s+(\d+)/.exec(proc(pid, "status"))![1]) / 1024, 0);
}

export default async function benchEditor(): Promise<Row[]> {
  const [ours, theirs] = [await start("ts"), await start("tsx")];
  const rows: Row[] = [];
  const add = (work: string, unit: string, [bivy, other]: number[], target?: number): number =>
    rows.push({
      work: `editor, ${MODULES} modules: ${work}`,
      unit,
      bivy: bivy!,
      peer: "tsc --lsp on TSX",
      theirs: other,
      target,
    });
  const compare = (rounds: number, work: (side: Side) => Promise<void>): Promise<number[]> =>
    inTurn(rounds, ...[ours, theirs].map((side) => () => timeOf(() => work(side))));
  try {
    add("completion", "ms", await compare(40, complete), 2);
    add("diagnostics", "ms", await compare(40, diagnose), 2);
    add("peak memory", "MB", [ours, theirs].map(peakMemory), 2);
    // Only the first counts, as the files are then still closed.
    add("a rename in all", "ms", [await timeOf(() => rename(ours)), await timeOf(() => rename(theirs))]);
    return rows;
  } finally {
    for (const { editor } of [ours, theirs]) editor.close();
  }
}

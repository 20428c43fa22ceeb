import assert from "node:assert/strict";
import { once } from "node:events";
import fs from "node:fs";
import { after, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { TextDocument } from "vscode-languageserver-textdocument";
import { fakeTypeScript, processTree, startEditor } from "../testing/editor.ts";
import { emptyFolder, HOME, installed, link, project, read, write } from "../testing/scratch.ts";

const IMPORTS = 'import { html } from "htm/preact";\nimport { Button } from "./button.ts";\n// Zoë 🏔\n';
const view = (markup) => `${IMPORTS}export const view = html\`${markup}\`;\nvoid Button;\n`;
const BUTTON = `export function Button(props: {
  /** How loud it is. */
  variant?: "plain" | "danger";
  count?: number;
  onPress?: (press: { times: number }) => void;
  children?: unknown;
}) {
  return props.count;
}
`;
const CLOSED = view('<${Button} variant="plain" onPress=${(press) => press.times}>a</${Button}>');

const root = project(
  {
    "package.json": { type: "module", bivy: { alias: { react: "preact/compat" } } },
    "tsconfig.json": read(HOME, "tsconfig.json"),
    "src/button.ts": BUTTON,
    "src/card.ts": "export const Card = () => null;",
    "src/closed.ts": CLOSED.replaceAll("\n", "\r\n"),
    "src/closed-script.js": CLOSED,
    "src/open.ts": "",
    ...installed("dialog", { "index.d.ts": 'export const Dialog: import("react").FC<{ open?: boolean }>;' }),
    ...installed("lit", {
      "index.d.ts": "export function html(s: TemplateStringsArray, ...v: unknown[]): object;",
    }),
  },
  ["preact", "htm"],
);
async function start(folder, options) {
  const started = await startEditor(folder, options);
  editors.push(started);
  return started;
}
const editors = [];
after(() => editors.forEach((each) => each.close()));
const editor = await start(root);

const at = (markup, name = "src/open.ts") => editor.type(name, view(markup));
const textOf = (text, edits) => TextDocument.applyEdits(TextDocument.create("", "", 0, text), edits);
async function offered(place, label, by = editor) {
  const list = await by.ask("completion", place);
  return list?.items.find((item) => item.label.replace(/\?$/, "") === label);
}
/** Each finding as the text that it marks, and its message. */
async function findings(text, name = "src/open.ts", by = editor) {
  const { items } = await by.ask("diagnostic", by.type(name, text));
  const document = TextDocument.create("", "", 0, text);
  return items
    .filter(({ severity }) => severity < 4)
    .map(({ range, message }) => `${document.getText(range)}: ${message}`);
}
async function eventually(isDone) {
  for (const deadline = Date.now() + 60_000; !(await isDone()); await sleep(50))
    assert.ok(Date.now() < deadline, `${isDone}`);
}

for (const name of ["src/open.ts", "src/open.js"]) {
  test(`completes props, values, attributes and events in ${name}, also in what is half typed`, async () => {
    for (const [markup, label] of [
      ["<${Button} ‸ />", "variant"],
      ["<${Button} ‸/>", "variant"],
      ["<${Button} va‸", "variant"],
      ["<p><${Button} count=${1}\n  va‸\n</p>", "variant"],
      ["<${[Button][0] ?? Button} ‸ />", "variant"],
      ['<${Button} variant="‸" />', "danger"],
      ['<${Button} variant="da‸', "danger"],
      ['<input type="‸" />', "checkbox"],
      ['<input id="a" pl‸ />', "placeholder"],
      ["<input onInput=${(event) => event.currentTarget.‸} />", "selectionStart"],
      ["<ul>${[1].map(() => html`<${Button} onPress=${(press) => press.‸} />`)}</ul>", "times"],
      ["<${Bu‸} />", "Button"],
      ["<‸", "section"],
      ["<p><‸</p>", "section"],
      ["<p>\n  <‸\n</p>", "section"],
      ["<p><sec‸</p>", "section"],
    ])
      assert.ok(await offered(at(markup, name), label), markup);
  });
}

test("what it inserts is htm, and a component brings its import", async () => {
  const handler = await offered(at("<${Button} ‸ />"), "onPress");
  assert.equal(handler.textEdit?.newText ?? handler.insertText, "onPress=\\${$1}");
  assert.equal(await offered(at("<input ‸ />"), "oninput"), undefined);
  assert.equal(await offered(at("<p>text ‸</p>"), "Button"), undefined);
  assert.equal(await offered(at("${‸}"), "__htm"), undefined);

  const item = await editor.connection.sendRequest(
    "completionItem/resolve",
    await offered(at("<Ca‸"), "Card"),
  );
  const text = textOf(view("<Ca"), [item.textEdit, ...item.additionalTextEdits]);
  assert.equal(text, view("<${Card}").replace("// Zoë", 'import { Card } from "./card.ts";\n$&'));
});

test("hover and definition lead from markup to declarations", async () => {
  const hover = await editor.ask("hover", at('<${Button} var‸iant="plain" />'));
  assert.match(JSON.stringify(hover.contents), /How loud/);
  assert.deepEqual(hover.range, { start: { line: 3, character: 36 }, end: { line: 3, character: 43 } });
  assert.doesNotMatch(JSON.stringify(await editor.ask("hover", at("<d‸iv />"))), /AsMarkup|__htm/);
  const [prop] = await editor.ask("definition", at('<${Button} var‸iant="plain" />'));
  assert.deepEqual([prop.uri, prop.range.start], [editor.uriOf("src/button.ts"), { line: 2, character: 2 }]);
  assert.match((await editor.ask("definition", at("<input place‸holder />")))[0].uri, /preact/);
});

test("references and rename reach templates in files that are not open, from either end", async () => {
  async function renames(place, from, to) {
    const { changes } = await editor.ask("rename", { ...place, newName: to });
    for (const name of ["src/closed.ts", "src/closed-script.js"])
      assert.equal(
        textOf(read(root, name), changes[editor.uriOf(name)] ?? []),
        read(root, name).replaceAll(from, to),
        name,
      );
  }
  await renames(at('<${Button} var‸iant="plain" />'), "variant", "tone");
  await renames(editor.type("src/button.ts", BUTTON.replace("times", "ti‸mes")), "times", "count");
  const place = editor.type("src/button.ts", BUTTON.replace("Button", "But‸ton"));
  await renames(place, "Button", "Knob");
  const uses = await editor.ask("references", { ...place, context: { includeDeclaration: false } });
  const inClosed = uses.filter(({ uri, range }) => uri.endsWith("/closed.ts") && range.start.line === 3);
  assert.equal(inClosed.length, 2);
});

test("a rename is whole also where the project was opened through a link", async () => {
  const linked = `${emptyFolder()}/linked`;
  link(root, linked);
  const other = await start(linked);
  const { changes } = await other.ask("rename", {
    ...other.type("src/button.ts", BUTTON.replace("variant", "v‸ariant")),
    newName: "tone",
  });
  const names = ["src/button.ts", "src/closed-script.js", "src/closed.ts"];
  assert.deepEqual(Object.keys(changes).sort(), names.map(other.uriOf));
});

test("marks in unsaved text what typecheck reports, and nothing else", async () => {
  assert.deepEqual(
    await findings(view("<input rows=${1} onInput=${(event) => event.currentTarget.value} /><br>")),
    [
      "<br: <br> is not closed, so htm puts what follows inside it. Write <br />.",
      "rows: Unknown attribute 'rows'.",
    ],
  );
  assert.deepEqual(
    await findings(`\uFEFF${view('<${Button} count="1" />')}export const same = <T>(a: T) => a;`),
    ["count: Type 'string' is not assignable to type 'number'."],
  );
  assert.match((await findings(view("<p>the ${Button.name}\nmust</p>"))).join(), /joins the words/);
  const dialog = `import { Dialog } from "dialog";\n${view('<${Dialog} open="yes" />')}`;
  assert.match((await findings(dialog)).join(), /^open: Type 'string'/);
  assert.deepEqual(await findings(view("<br> &amp;").replace("htm/preact", "lit")), []);
  assert.deepEqual(await findings(view("<br>"), "src/open.js"), [
    "<br: <br> is not closed, so htm puts what follows inside it. Write <br />.",
  ]);
});

test("a quick fix is mapped too", async () => {
  const { textDocument, position } = at("<${Ca‸rd} />");
  const actions = await editor.ask("codeAction", {
    textDocument,
    range: { start: position, end: position },
    context: { diagnostics: [] },
  });
  assert.match(
    textOf(view("<${Card} />"), actions[0].edit.changes[textDocument.uri]),
    /^import \{ Card \} from ".\/card.ts";$/m,
  );
});

test("a syntax error is marked, and the rest still works", async () => {
  assert.match((await findings(`${view("<p />")}const = ;`)).join(), /Variable declaration expected/);
  assert.match((await findings(`${IMPORTS}html\`<p>\${Button}`)).join(), /Unterminated template/);
  assert.ok(await offered(editor.type("src/open.ts", `const = ;\n${view("<${Button} ‸ />")}`), "variant"));
});

test("a file outside the project, or with no name yet, is told so", async () => {
  const outside = await findings(view("<p />"), `${emptyFolder()}/a.ts`);
  assert.match(outside[0], /outside the project .* Open its own folder/);
  const textDocument = { uri: "untitled:Untitled-1", languageId: "typescript", version: 1, text: "`a`" };
  await editor.connection.sendNotification("textDocument/didOpen", { textDocument });
  assert.match((await editor.ask("diagnostic", { textDocument })).items[0].message, /Save it/);
});

test("it follows changes on disk", async () => {
  const text = `import { Card } from "./card.ts";\n${view("<${Card} />")}`;
  assert.deepEqual(await findings(text), []);
  write(root, { "src/card.ts": "export const Card = (props: { title: string }) => props.title;" });
  await eventually(async () => /'title' is missing/.test(await findings(text)));
});

test(
  "after TypeScript has crashed, it says so and answers again",
  { skip: process.platform !== "linux" },
  async () => {
    process.kill(processTree(editor.child.pid).at(-1), "SIGKILL");
    assert.ok(await offered(at("<${Button} ‸ />"), "variant"));
    assert.match(editor.messages.join(), /^TypeScript has stopped \(.+\)\. Bivy starts it again\.$/);
  },
);

test("with a TypeScript that cannot start, it says why, and recovers after an install", async () => {
  const folder = project({ "tsconfig.json": { compilerOptions: { lib: ["es5"] } } });
  write(folder, fakeTypeScript('throw new Error("No binary.");'));
  const broken = await start(folder);
  const text = "export const a: number = '';";
  assert.match(
    (await findings(text, "src/main.ts", broken)).join(),
    /TypeScript has stopped \(No binary\.\)/,
  );
  assert.equal(await broken.ask("hover", broken.type("src/main.ts", text)), null);

  fs.rmSync(`${folder}/node_modules/typescript`, { recursive: true });
  link(`${HOME}/node_modules/typescript`, `${folder}/node_modules/typescript`);
  write(folder, { "package-lock.json": {} });
  await eventually(async () =>
    /^a: Type 'string' .* 'number'/.test(await findings(text, "src/main.ts", broken)),
  );
});

test("beside an editor's own TypeScript it keeps to templates, and it pushes findings to one that does not ask", async () => {
  const beside = await start(root, { capabilities: {}, initializationOptions: { besideTypeScript: true } });
  const place = beside.type(
    "src/open.ts",
    `${view('<${Button} count="1" />')}export const a: number = But‸ton;`,
  );
  assert.equal(await beside.ask("hover", place), null);
  assert.ok((await beside.ask("rename", { ...place, newName: "Knob" })).changes);
  await eventually(() => beside.published.has(place.textDocument.uri));
  assert.deepEqual(
    beside.published.get(place.textDocument.uri).map(({ range }) => range.start.line),
    [3],
  );

  await beside.connection.sendRequest("shutdown");
  await beside.connection.sendNotification("exit");
  assert.deepEqual(await once(beside.child, "close"), [0, null]);
});

// Saves that keep the page's state.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { bivy, copyOfApp, HOME, installed, read, snapshot, write } from "../../scripts/testing/scratch.ts";
import { eventually, isFirefox, shows } from "../support/browser.ts";
import { counter, editing, editingIn, PREACT } from "../support/editing.ts";

const app = (markup, head = "") => `${PREACT} ${head}\nexport const App = () => html\`${markup}\`;`;

it("keeps hooks, focus, the caret, typed text and scroll, and leaves nothing in vendor/ or dist/", async (t) => {
  const markup =
    '<h1>One</h1><${Clicks} /><input /><div style="height: 9px; overflow: auto"><p style="height: 900px" /></div>';
  const { root, page, edit, hasNotReloaded } = await editing(t, {
    "src/app.ts": app(markup, counter("Clicks")),
  });
  await page.click("#clicks");
  await page.type("input", "typed");
  await page.keyboard.press("ArrowLeft");
  await page.$eval("div", (box) => (box.scrollTop = 200));
  edit("src/app.ts", "One", "Two");
  await shows(page, "Two");
  edit("src/app.ts", ">Clicks $", ">Taps $");
  await shows(page, "Taps 1");
  const seen = await page.evaluate(() => [
    document.activeElement.value,
    document.activeElement.selectionStart,
    document.querySelector("div").scrollTop,
  ]);
  assert.deepEqual(seen, ["typed", 4, 200]);
  await hasNotReloaded();
  assert.deepEqual(page.errors, []);

  await page.reload();
  await shows(page, "Taps 0");
  await bivy(root, "build");
  for (const folder of ["vendor", "dist"])
    assert.doesNotMatch(Object.values(snapshot(path.join(root, folder))).join(), /\$bivy|@bivy|hot-modules/);
});

it("follows a helper and a custom hook through re-exports, and keeps a store and a context beside them", async (t) => {
  const { page, edit, hasNotReloaded } = await editing(t, {
    "src/kit/words.ts": `import { createContext } from "preact";
      export const log: string[] = [];
      export const Theme = createContext("none");
      export let calls = 0;
      export const label = (n: number) => "n=" + n;
      export function call() { return ++calls; }`,
    "src/kit/use-count.ts": `${PREACT} export default function () {
      const [n, set] = useState(0);
      return [n, () => set(n + 1)] as const;
    }`,
    "src/kit/index.ts": `export * from "./words.ts"; export { default as useCount } from "./use-count.ts";`,
    "src/app.ts": app(
      '<${kit.Theme.Provider} value="dark"><${Inner} /><//>',
      `import { useContext } from "preact/hooks"; import * as kit from "./kit/index.ts";
      function Inner() {
        const [n, add] = kit.useCount();
        const onClick = () => (kit.log.push("x" + kit.call()), add());
        return html\`<button onClick=\${onClick}>\${kit.label(n)} \${kit.log.join()} \${useContext(kit.Theme)}</button>\`;
      }`,
    ),
  });
  await page.click("button");
  edit("src/kit/words.ts", '"n="', '"count="');
  await shows(page, "count=1 x1 dark");
  edit("src/kit/use-count.ts", "[n, () => set(n + 1)]", "[n * 100, () => set(n + 2)]");
  await shows(page, "count=100 x1 dark");
  await page.click("button");
  await shows(page, "count=300 x1,x2 dark");
  await hasNotReloaded();
});

it("resets only the component whose hooks have changed, and cleans up its effects", async (t) => {
  const { page, edit, hasNotReloaded } = await editing(t, {
    "src/use-title.ts": `${PREACT} export function useTitle() {
      useEffect(() => { document.title += "+"; return () => { document.title += "-"; }; }, []);
    }`,
    "src/app.ts": `${PREACT} import { useTitle } from "./use-title.ts"; ${counter("Child")} ${counter("Sibling")}
      function Parent() {
        useTitle();
        const [a, setA] = useState(0); const [b] = useState(0);
        return html\`<button id="parent" onClick=\${() => setA(a + 1)}>a\${a} b\${b}</button> <\${Child} />\`;
      }
      export const App = () => html\`<\${Parent} /> <\${Sibling} />\`;`,
  });
  for (const id of ["#parent", "#child", "#sibling"]) await page.click(id);
  await shows(page, "a1 b0 Child 1 Sibling 1");
  await eventually(async () => assert.equal(await page.title(), "Test+"));
  edit(
    "src/app.ts",
    "const [a, setA] = useState(0); const [b] = useState(0);",
    "const [b] = useState(0); const [a, setA] = useState(0);",
  );
  await shows(page, "a0 b0 Child 1 Sibling 1");
  await eventually(async () => assert.equal(await page.title(), "Test+-+"));
  await page.click("#parent");
  edit("src/use-title.ts", "useEffect(()", "useRef(5); useEffect(()");
  await shows(page, "a0 b0 Child 1 Sibling 1");
  await hasNotReloaded();
  assert.deepEqual(page.errors, []);
});

it("swaps classes, memo, forwardRef, wrappers, defaults and tables, and keeps types comparable", async (t) => {
  const { page, edit, hasNotReloaded } = await editing(t, {
    "src/anonymous.ts": `${PREACT} ${counter("Plain").replace("function Plain", "default function ")}`,
    "src/app.ts": `${PREACT} import { Component } from "preact"; import { forwardRef, memo } from "preact/compat";
      import Plain from "./anonymous.ts";
      class Old extends Component {
        state = { n: 0 };
        add = () => this.setState({ n: this.state.n + 1 });
        render() { return html\`<button id="old" onClick=\${this.add}>Old \${this.state.n}</button>\`; }
      }
      const Memo = memo(${counter("Kept").replace("export ", "")});
      const Forward = forwardRef(${counter("Passed").replace("export ", "")});
      const framed = (Inner) => (props) => html\`<\${Inner} ...\${props} />\`;
      const Framed = framed(${counter("Wrapped").replace("export ", "")});
      ${counter("Tab")}
      const Tabs = ({ children }) => html\`<i>\${children.type === Tab ? children : "no tab"}</i>\`;
      ${counter("small")}
      const views = [Old, Memo, Forward, Framed, Plain, small];
      export const App = () => html\`\${views.map((View) => html\`<\${View} />\`)}<\${Tabs}><\${Tab} /><//>\`;`,
  });
  const names = ["Old", "Kept", "Passed", "Wrapped", "Plain", "small", "Tab"];
  for (const name of names) await page.click(`#${name.toLowerCase()}`);
  for (const name of names) {
    edit(name === "Plain" ? "src/anonymous.ts" : "src/app.ts", `>${name} $`, `>${name}! $`);
    await shows(page, `${name}! 1`);
  }
  edit("src/app.ts", "this.state.n + 1", "this.state.n + 10");
  edit("src/app.ts", "Old!", "Older");
  await shows(page, "Older 1");
  await page.click("#old");
  await shows(page, "Older 11Kept! 1Passed! 1Wrapped! 1Plain! 1small! 1Tab! 1");
  await hasNotReloaded();
});

it("swaps a lazy component, loaded or not, and takes in a new module and a new package", async (t) => {
  const { root, page, edit, hasNotReloaded } = await editing(t, {
    ...installed("word", { "index.js": `export default "packaged";` }),
    "src/lazy.ts": read(HOME, "src/lib/lazy.ts"),
    "src/late.ts": `${PREACT} ${counter("Late")}`,
    "src/app.ts": `${PREACT} import { lazy } from "./lazy.ts";
      const Late = lazy(async () => (await import("./late.ts")).Late);
      export function App() {
        const [isOn, setOn] = useState(false);
        return html\`<input type="checkbox" onChange=\${() => setOn(!isOn)} />\${isOn && html\`<\${Late} />\`}\`;
      }`,
  });
  edit("src/late.ts", ">Late $", ">Unseen $");
  await page.click("input");
  await shows(page, "Unseen 0");
  await page.click("#late");
  write(root, { "src/new.ts": `import word from "word"; export const text = "new and " + word;` });
  edit("src/late.ts", ">Unseen $", ">${text} $");
  edit("src/late.ts", "import", `import { text } from "./new.ts"; import`);
  await shows(page, "new and packaged 1");
  edit("src/new.ts", "new and", "still");
  await shows(page, "still packaged 1");
  await page.click("input");
  await page.click("input");
  await shows(page, "still packaged 0");
  await hasNotReloaded();
});

it("lets a tab in the background catch up with code and styles", { skip: isFirefox }, async (t) => {
  const { page, edit, hasNotReloaded } = await editing(t, {
    "src/a.css": "body { order: 1 }",
    "src/app.ts": app("<${Clicks} />", `import "./a.css"; ${counter("Clicks")}`),
  });
  await page.click("#clicks");
  const other = Object.assign(await page.browserContext().newPage(), { errors: [] });
  await other.goto(page.url());
  await eventually(async () => assert.ok(await page.evaluate(() => document.hidden)));
  edit("src/app.ts", ">Clicks $", ">Taps $");
  await shows(other, "Taps 0");
  edit("src/a.css", "1", "2");
  edit("src/app.ts", ">Taps $", ">Pats $");
  await shows(other, "Pats 0");
  await page.bringToFront();
  await shows(page, "Pats 1");
  await eventually(async () =>
    assert.equal(await page.evaluate(() => getComputedStyle(document.body).order), "2"),
  );
  await hasNotReloaded();
});

it("swaps an island, and loads no Preact before one wakes", async (t) => {
  const { page, edit, hasNotReloaded } = await editingIn(t, copyOfApp(), "examples/islands/");
  await page.click('[data-island="menu"] button');
  await page.waitForSelector('[data-island="menu"] [aria-expanded="true"]');
  const firstRequest = (part) => page.requests.findIndex((url) => url.includes(part));
  assert.ok(firstRequest("/preact@") > firstRequest("/islands/mount.ts"));
  edit("examples/islands/menu.ts", "      Menu\n", "      Places\n");
  await shows(page, "Places");
  assert.ok(await page.$('[data-island="menu"] [aria-expanded="true"]'));
  await hasNotReloaded();
});

it("keeps the demo's opened file through a save of each of its components", async (t) => {
  const { root, page, server, hasNotReloaded } = await editingIn(t, copyOfApp());
  const logged = [];
  page.on("console", (message) => logged.push(message.text()));
  write(root, { "own.csv": "Date,Steps\n2024-01-01,5\n2024-01-02,7\n" });
  await page.waitForSelector("canvas");
  await (await page.$("input[type=file]")).uploadFile(path.join(root, "own.csv"));
  await page.waitForSelector('[data-source="own.csv"] canvas');
  for (const name of fs.readdirSync(path.join(root, "src/viewer/components"))) {
    const file = `src/viewer/components/${name}`;
    if (!page.requests.some((url) => url.endsWith(file))) continue;
    const edited = read(root, file).replaceAll(/\): VNode \{$/gm, "$& void 0;");
    write(root, { [file]: `${edited}\nconsole.log("Saved ${name}");` });
    await eventually(() => assert.ok(logged.includes(`Saved ${name}`), server.child.output));
    await hasNotReloaded();
  }
  await page.waitForSelector('[data-source="own.csv"] canvas');
  assert.deepEqual(page.errors, []);
});

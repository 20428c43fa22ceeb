import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { describe, it } from "node:test";
import { pathToFileURL } from "node:url";
import {
  bivy,
  bivyFails,
  ENTRY,
  installed,
  pageWith,
  project,
  read,
  snapshot,
  startServer,
  write,
} from "../scripts/testing/scratch.ts";
import { serveStatic } from "../scripts/testing/static-server.ts";
import { newPage, open, resultOf, shows } from "./support/browser.ts";

const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="3" height="3"/>`;
const app = {
  ...installed(
    "tools",
    {
      "index.js": `export * from "./used.js"; export * from "./unused.js";`,
      "used.js": `export const used = 1;`,
      "unused.js": `export const unused = console.log("UNUSED");`,
      "effect.js": `window.inline++; export {};`,
      "idle.js": `export const idle = console.log("UNUSED");`,
      LICENSE: "Terms of tools",
    },
    { sideEffects: false },
  ),
  ...installed("old", { "index.js": `var Old = "</script><!--<script>";` }),
  "index.html": pageWith(
    `<img src="dot.svg" /><p id="app" data-prerender="src/prerender.ts"></p><script type="application/json" id="config">{ "url": "data/a.txt" }</script>${ENTRY}`,
    `<link rel="stylesheet" href="look.css" /><script>window.inline = 1;</script>`,
  ),
  "look.css": "body { order: 2 } p { order: 3; background: url(dot.svg) }",
  "dot.svg": svg,
  "data/a.txt": "from data",
  "private.txt": "private",
  "src/view.ts": "export const view = (text: string) => `<b>${text}</b>`;",
  "src/prerender.ts": `import { view } from "./view.ts"; export default async (page) => view(await page.read(page.json("config").url));`,
  "src/lazy.ts": `export { default } from "old"; export { view } from "./view.ts";`,
  "src/main.ts": `import { used } from "tools"; import "tools/effect.js"; import { idle } from "tools/idle.js"; import { view } from "./view.ts";
    const text = fetch(JSON.parse(document.querySelector("#config")!.textContent!).url).then((response) => response.text());
    Promise.all([import("./lazy.ts"), text, document.images[0].decode()]).then(([lazy, text]) => {
      window.result = [used, lazy.default, lazy.view === view, text, window.inline, getComputedStyle(document.body).order];
    });`,
};
const RESULT = [1, "</script><!--<script>", true, "from data", 2, "2"];

async function serveDist(t, root) {
  const site = await serveStatic(path.join(root, "dist"));
  t.after(site.close);
  return site;
}

describe("build:prod", () => {
  const root = project(app);
  const built = bivy(root, "build");

  it("writes hashed, shaken files with maps and licences, and prints their sizes", async () => {
    assert.match(await built, /raw +gzipped[^]*scripts to start index\.html +[\d.]+ kB +[\d.]+ kB/);
    const files = snapshot(path.join(root, "dist"));
    assert.deepEqual(
      Object.keys(files).map((name) => name.replace(/(?<=^assets.*)-\w{8}\./, "-*.")),
      [
        ".nojekyll",
        "THIRD-PARTY-LICENSES.txt",
        "assets/chunk-*.js",
        "assets/chunk-*.js.map",
        "assets/dot-*.svg",
        "assets/lazy-*.js",
        "assets/lazy-*.js.map",
        "data/a.txt",
        "index.html",
      ],
    );
    assert.match(files["THIRD-PARTY-LICENSES.txt"], /tools@1\.0\.0[^]*Terms of tools/);
    assert.doesNotMatch(Object.values(files).join(), /UNUSED|bivy-loader|bivy test/);
  });

  it("runs under a policy with nothing unsafe, which stops other scripts", async (t) => {
    await built;
    assert.match(
      read(root, "dist/index.html"),
      /Content-Security-Policy" content="script-src 'self'(?![^"]*unsafe)/,
    );
    const page = await open(t, (await serveDist(t, root)).url);
    assert.deepEqual([await resultOf(page), page.errors], [RESULT, []]);
    const ran = await page.evaluate(
      () => (
        document.head.append(Object.assign(document.createElement("script"), { text: "window.ran = 1" })),
        window.ran
      ),
    );
    assert.equal(ran, undefined);
  });

  it("is prerendered", async () => {
    await built;
    assert.match(read(root, "dist/index.html"), /<p id="app"[^>]*><b>from data<\/b><\/p>/);
  });

  it("prerenders with a part that is loaded by import()", async () => {
    const root = project({
      ...app,
      "src/view.ts": `globalThis.process = { env: {} }; export const view = () => import("./words.ts").then(({ words }) => words, String);`,
      "src/words.ts": `export const words = "from a lazy part";`,
    });
    await bivy(root, "build");
    assert.match(read(root, "dist/index.html"), /<p id="app"[^>]*>from a lazy part<\/p>/);
  });

  it("keeps the last dist/ when it fails", async () => {
    await built;
    const before = snapshot(path.join(root, "dist"));
    write(root, { "src/view.ts": "export const view = () => window.name;" });
    assert.match(
      await bivyFails(root, "build"),
      /Prerendering src\/prerender\.ts, named by index\.html:\d+, failed: ReferenceError: window is not defined, in src\/view\.ts/,
    );
    assert.deepEqual(snapshot(path.join(root, "dist")), before);
  });

  it("refuses a lazy chunk that was changed", async (t) => {
    await built;
    const lazy = fs.readdirSync(path.join(root, "dist/assets")).find((name) => /^lazy.*js$/.test(name));
    fs.appendFileSync(path.join(root, "dist/assets", lazy), "\n");
    const page = await newPage(t);
    await page.evaluateOnNewDocument(() =>
      addEventListener("unhandledrejection", () => (window.result = "refused")),
    );
    await page.goto((await serveDist(t, root)).url);
    assert.equal(await resultOf(page), "refused");
  });

  it("takes sources for the policy, or none, and files to copy", async () => {
    const root = project({
      "package.json": { bivy: { csp: { "script-src": ["https://a.example"] }, copy: ["files/"] } },
      "files/a/b.txt": "b",
    });
    await bivy(root, "build");
    assert.match(read(root, "dist/index.html"), /script-src 'self' [^;]*https:\/\/a\.example;/);
    assert.equal(read(root, "dist/files/a/b.txt"), "b");
    await bivy(write(root, { "package.json": { bivy: { csp: false } } }), "build");
    assert.doesNotMatch(read(root, "dist/index.html"), /Content-Security-Policy/);
  });

  it("ships the files that code fetches, and no others", async () => {
    const wanted = [
      "a/1.json",
      "b/2.json",
      "c/3.png",
      "photo (1).png",
      "list.json",
      "d/4.png",
      "e/5.json",
      "w.js",
      "lib/h.js",
      "f/6.png",
      "about.html",
      "src/about.js",
    ];
    const root = project({
      ...Object.fromEntries([...wanted, "b/other.json", "notes.txt", ".env"].map((name) => [name, "1"])),
      "index.html": pageWith(
        `${ENTRY}<script src="old.js"></script><a href="about.html"></a><style>p { background: url( f/6.png ) }</style>`,
      ),
      "src/main.ts":
        'const DIR = "b"; export const get = (n) => ["a/" + n + ".json", `${DIR}/2.json`, `c/${n}`, "photo (1).png", "list.json?v=1", ".env", new Worker("w.js")];',
      "list.json": ["d/4.png"],
      "old.js": 'fetch("e/5.json");',
      "w.js": 'importScripts("lib/h.js");',
      "about.html": '<script type="module" src="src/about.js"></script>',
    });
    assert.match(
      await bivy(root, "build"),
      /about\.html has module scripts.*\nAdd it to the "pages" setting/,
    );
    const shipped = Object.keys(snapshot(path.join(root, "dist"))).filter(
      (name) => !/^(assets|index|THIRD|\.nojekyll)/.test(name),
    );
    assert.deepEqual(shipped, wanted.toSorted());
  });

  it("keeps the order and the instances of modules that several scripts share", async (t) => {
    const root = project({
      ...installed("late", { "index.js": "export default 3;" }),
      "index.html": pageWith(
        `<script>window.late = () => import("late");</script>${ENTRY}<script type="module">import { state } from "./src/shared.js"; window.result = state;</script>`,
      ),
      "src/first.ts": `const setUp = () => (globalThis.language = "de"); export const first = setUp();`,
      "src/shared.js": "export const state = [globalThis.language];",
      "src/main.ts": `import { first } from "./first.ts"; import { state } from "./shared.js"; state.push(first);`,
    });
    for (const args of [["--single"], []]) {
      await bivy(root, "build", ...args);
      const page = await open(t, (await serveDist(t, root)).url);
      assert.deepEqual(await resultOf(page), ["de", "de"]);
      if (args.length === 0) assert.equal(await page.evaluate(async () => (await window.late()).default), 3);
    }
  });

  it("starts the page's own scripts, though lazy modules and chunks have the same names", async (t) => {
    // From the ninth on, esbuild lists entry points before the first.
    const names = [..."abcdefgh", "main", "inline", "chunk", "late"];
    const lazy = names.map((name) => `import("./lazy/${name}.js")`);
    const root = project({
      ...installed("late", { "late.js": `module.exports = "package";` }, { main: "late.js" }),
      ...Object.fromEntries(
        names.map((name) => [
          `src/lazy/${name}.js`,
          `import { ran } from "../ran.js"; ran.push("lazy ${name}");`,
        ]),
      ),
      "index.html": pageWith(
        `<script>window.late = () => import("late");</script>
        <script type="module" src="src/chunk.js"></script>
        <script type="module">import { ran } from "./src/ran.js"; ran.push("inline");</script>${ENTRY}`,
      ),
      "src/ran.js": "export const ran = [];",
      "src/chunk.js": `import { ran } from "./ran.js"; ran.push("chunk");`,
      "src/main.ts": `import { ran } from "./ran.js";
        window.never = () => [${lazy}];
        window.late().then((late) => (window.result = [...ran, "main", late.default]));`,
    });
    await bivy(root, "build");
    const page = await open(t, (await serveDist(t, root)).url);
    assert.deepEqual(await resultOf(page), ["chunk", "inline", "main", "package"]);
  });

  it("keeps the place of an ES module that is also required, among lazy chunks", async (t) => {
    const noting = (name) => `(globalThis.ran ??= []).push("${name}");`;
    const root = project({
      ...installed("first", { "index.js": `${noting("first")} export const one = 1;` }, { type: "module" }),
      ...installed("second", { "index.js": `${noting("second")} export const two = 2;` }, { type: "module" }),
      ...installed(
        "both",
        { "index.js": `import "second"; import "first"; export const both = [];` },
        { type: "module" },
      ),
      ...installed("requirer", { "index.js": `exports.one = require("first").one;` }),
      "src/part.ts": `import "first"; import "both"; import "requirer";`,
      "src/main.ts": `import "./part.ts";
        window.never = () => [import("first"), import("both")];
        window.result = ran;`,
    });
    await bivy(root, "build");
    assert.deepEqual(await resultOf(await open(t, (await serveDist(t, root)).url)), ["first", "second"]);
  });

  it("runs an entry that awaits a lazy module at its top level", async (t) => {
    const root = project({
      "src/a.ts": "export const a = {};",
      "src/b.ts": `export { a } from "./a.ts";`,
      "src/main.ts": `import { a } from "./a.ts"; window.result = (await import("./b.ts")).a === a;`,
    });
    await bivy(root, "build");
    assert.equal(await resultOf(await open(t, (await serveDist(t, root)).url)), true);
  });

  it("gives a chunk another name when only the order of its imports changes", async () => {
    const part = (name) => `globalThis.ran = "${name}";`;
    const root = project({
      "src/main.ts": `window.load = () => [import("./page.ts"), import("./x.ts"), import("./y.ts")];`,
      "src/page.ts": `import "./both.ts"; console.log(1);`,
      "src/x.ts": part("x"),
      "src/y.ts": part("y"),
    });
    const pageOf = async (both) => {
      await bivy(write(root, { "src/both.ts": both }), "build");
      return fs.readdirSync(path.join(root, "dist/assets")).find((name) => name.startsWith("page"));
    };
    assert.notEqual(
      await pageOf(`import "./x.ts"; import "./y.ts";`),
      await pageOf(`import "./y.ts"; import "./x.ts";`),
    );
  });

  it("reads specifiers as URLs", async (t) => {
    const root = project({
      "src/c#/a.ts": `import "./100%25.css"; export const a = "a";`,
      "src/c#/100%.css": "body { order: 4 }",
      "src/c#/b%#.ts": `export const b = "b";`,
      "src/main.ts": `import { a } from "./c%23/a.ts";
        import("./c%23/b%25%23.ts").then(({ b }) => (window.result = [a, b, getComputedStyle(document.body).order]));`,
    });
    await bivy(root, "build");
    assert.deepEqual(await resultOf(await open(t, (await serveDist(t, root)).url)), ["a", "b", "4"]);
  });

  const answering = (text) => `addEventListener("message", ({ source }) => source.postMessage(${text}));`;
  for (const [what, name, type, files] of [
    [
      "a script",
      "sw.js",
      "classic",
      { "sw.js": `importScripts("lib/word.js"); ${answering("word")}`, "lib/word.js": `var word = "here";` },
    ],
    ["TypeScript", "sw.ts", "classic", { "sw.ts": `const word: string = "here"; ${answering("word")}` }],
    [
      "a module",
      "sw.ts",
      "module",
      {
        "sw.ts": `import { word } from "./src/word.ts"; ${answering("word")}`,
        "src/word.ts": `export const word = "here";`,
      },
    ],
  ]) {
    it(`leaves a service worker where it covers the page: ${what}`, async (t) => {
      const root = project({
        ...files,
        "src/main.ts": `const url = new URL("../${name}", import.meta.url);
          navigator.serviceWorker.onmessage = ({ data, source }) => (window.result = [data, source.scriptURL]);
          void navigator.serviceWorker.register(url, { type: "${type}" });
          void navigator.serviceWorker.ready.then(({ active }) => active.postMessage(0));`,
      });
      await bivy(root, "build");
      const { url } = await serveDist(t, root);
      assert.deepEqual(await resultOf(await open(t, url)), ["here", `${url}sw.js`]);
      if (type === "module")
        assert.match(await bivy(root, "build", "--single"), /service worker sw\.ts cannot keep its address/);
    });
  }

  it("ships a large file once, though it is named in two ways", async (t) => {
    const root = project({
      ...installed(
        "engine",
        {
          "index.js": `import { find } from "./glue.js"; export const urls = [new URL("./engine.data", import.meta.url).href, find("engine.data")];`,
          "glue.js": `const here = import.meta.url; export const find = (name) => here.slice(0, here.lastIndexOf("/") + 1) + name;`,
          "engine.data": "x".repeat(200_000),
        },
        { type: "module" },
      ),
      "src/main.ts": `import { urls } from "engine";
        Promise.all(urls.map(async (url) => (await (await fetch(url)).text()).length)).then((sizes) => (window.result = sizes));`,
    });
    await bivy(root, "build");
    assert.equal(
      Object.keys(snapshot(path.join(root, "dist"))).filter((name) => name.endsWith(".data")).length,
      1,
    );
    assert.deepEqual(await resultOf(await open(t, (await serveDist(t, root)).url)), [200_000, 200_000]);
  });

  it("is served by npm run preview, with deep links under a base", async (t) => {
    const root = project({
      "package.json": { bivy: { routes: "path", base: "/app/" } },
      "src/main.ts": "document.body.append(location.pathname);",
    });
    const { url, close } = await startServer(root, "preview");
    t.after(close);
    await shows(await open(t, `${url}a/b/`), "/app/a/b/");
    assert.equal((await fetch(`${url}a/b.wasm`)).status, 404);
  });
});

describe("build:prod --single", () => {
  const root = project({
    ...app,
    "src/embed.ts": `export const mount = (element: HTMLElement, text: string) => { element.dataset.bivyApp = ""; element.innerHTML = "<p></p>"; element.firstChild!.textContent = text + "</script>"; };`,
  });
  const built = bivy(root, "build", "--single");

  it("writes a page that runs from disk by itself", async (t) => {
    await built;
    const alone = project({ "index.html": read(root, "dist/index.html") });
    const page = await open(t, pathToFileURL(path.join(alone, "index.html")).href);
    assert.deepEqual([await resultOf(page), page.errors], [RESULT, []]);
  });

  it("inlines URLs but not labels, in plain ASCII, and does without app.min.js when it must", async (t) => {
    const source = `const name = "a.csv"; window.result = [name, /é/.test("é"), await (await fetch("a.csv?v=" + Date.now())).text()];`;
    const root = project({ "a.csv": "rows", "src/main.ts": source });
    assert.match(await bivy(root, "build", "--single"), /There is no app\.min\.js.* at src\/main\.ts:1/);
    assert.doesNotMatch(read(root, "dist/index.html"), /é/);
    assert.deepEqual(await resultOf(await open(t, pathToFileURL(path.join(root, "dist/index.html")).href)), [
      "a.csv",
      true,
      "rows",
    ]);
  });

  it("keeps the text of String.raw, and warns of each sprite that <use> cannot show", async (t) => {
    const root = project({
      "index.html": pageWith(`<svg><use href="shapes.svg#a" /></svg><img src="logo.svg" />${ENTRY}`),
      "shapes.svg": '<svg><path id="a" /></svg>',
      "icons.svg": '<svg><symbol id="a" /></svg>',
      "logo.svg": '<svg><symbol id="a" /><use href="#a" /></svg>',
      "src/main.ts":
        'window.icons = new URL("../icons.svg", import.meta.url); window.result = String.raw`é\\d${1}<!-- <script`;',
    });
    const warned = (await bivy(root, "build", "--single")).match(/\S+(?= is inlined as a data: URL)/g);
    assert.deepEqual(warned, ["icons.svg", "shapes.svg"]);
    const page = await open(t, pathToFileURL(path.join(root, "dist/index.html")).href);
    assert.equal(await resultOf(page), "é\\d1<!-- <script");
  });

  it("writes a script that can be pasted into a page, and styles only its own elements", async (t) => {
    await built;
    const host = pageWith(`<p>host</p><div></div><div></div><script>${read(root, "dist/app.min.js")}</script>
      <script>document.querySelectorAll("div").forEach((element, index) => Bivy.mount(element, index));
      window.result = [...document.querySelectorAll("body, div, p")].map((element) => getComputedStyle(element).order);</script>`);
    const page = await open(t, pathToFileURL(path.join(project({ "index.html": host }), "index.html")).href);
    assert.deepEqual(await resultOf(page), ["0", "0", "2", "3", "2", "3"]);
    await shows(page, "1</script>");
  });
});

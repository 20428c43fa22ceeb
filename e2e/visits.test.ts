// What a visitor of a site with no build downloads, and that it is always the source on the server.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { listFiles } from "../scripts/base/files.ts";
import { manifestName } from "../scripts/deps/write/release-manifest.ts";
import { bivy, ENTRY, pageWith, project, read, WAYS, write } from "../scripts/testing/scratch.ts";
import { serveStatic } from "../scripts/testing/static-server.ts";
import { eventually, LAN_HOST, newPage, open, resultOf, shows } from "./support/browser.ts";

const saying = (word) => `interface Unused {\n  a: 1;\n}\nexport const word: string = "${word}";\n`;
const app = {
  "src/main.ts": `import { word } from "./a.ts";\nwindow.result = word as string;\n`,
  "src/a.ts": `export * from "./word.ts";\n`,
  "src/word.ts": saying("one"),
};
const everything = {
  "index.html": pageWith(`${ENTRY}
    <script type="text/typescript">
      import { seen } from "./src/seen.js";
      seen.push("inline é" as string);
    </script>`),
  "src/seen.js": `export const seen = [];\n`,
  "src/look.css": `body { color: red; }\n`,
  "src/data.json": `"json"`,
  "src/main.ts": `import { seen } from "./seen.js";
    import data from "./data.json" with { type: "json" };
    import { back } from "./cycle.ts";
    import "./look.css";
    export enum Kind { Cycle = "cycle" }
    const worker = __bivy.startWorker(new URL("./worker.ts", import.meta.url), {});
    const heard = new Promise((done) => (worker.onmessage = ({ data }) => done(data)));
    const name: string = "lazy";
    Promise.all([heard, import(\`./pages/\${name}.ts\`)]).then(([said, page]) => {
      window.result = [...seen, data, back(), said, page.default, getComputedStyle(document.body).color];
    });`,
  "src/cycle.ts": `import { Kind } from "./main.ts";\nexport const back = (): string => Kind.Cycle;\n`,
  "src/pages/lazy.ts": "export default `two\nlines` satisfies string;\n",
  "src/worker.ts": `import { read } from "./in-worker.ts"\nexport const word: string = "worker"\npostMessage(read())\n`,
  "src/in-worker.ts": `import { word } from "./worker.ts";\nexport const read = (): string => word;\n`,
};
const ALL = ["inline é", "json", "cycle", "worker", "two\nlines", "rgb(255, 0, 0)"];

async function serve(t, files, options) {
  const root = project(files);
  const site = await WAYS["static server"](root, options);
  t.after(site.close);
  return { root, site };
}
const parsers = (site) => site.requests.filter((name) => name.endsWith("/strip.js")).length;
const touch = (file, time) => fs.utimesSync(file, time, time);

async function visit(page, url) {
  await page.goto("about:blank");
  await page.goto(url);
  return resultOf(page);
}

async function pageWithStorage(t, storage) {
  const page = await newPage(t);
  const block = () => Object.defineProperty(window, "indexedDB", { get: () => undefined.blocked });
  if (storage === "blocked") await page.evaluateOnNewDocument(block);
  return page;
}

for (const integrity of [false, true]) {
  it(`needs no parser for any kind of module, ${integrity ? "under a strict policy" : "over plain HTTP"}`, async (t) => {
    const root = project({ ...everything, "package.json": { type: "module", bivy: { integrity } } });
    const policy = (await bivy(root, "copy-deps", "--csp")).trim();
    const site = await serveStatic(root, { headers: integrity ? { "content-security-policy": policy } : {} });
    t.after(site.close);
    const page = await open(t, integrity ? site.url : site.url.replace("127.0.0.1", LAN_HOST));
    assert.deepEqual(await resultOf(page), ALL);
    assert.equal(parsers(site), 0);
    const own = site.requests.filter((name) => name.includes("/src/"));
    // The loader holds a JSON module against the release before the browser imports it, and Firefox then asks again.
    const repeated = own.filter((name, at) => own.indexOf(name) !== at).map((name) => name.split("/").at(-1));
    assert.ok(
      ["", ...(process.env.FIREFOX_PATH ? ["data.json"] : [])].includes(repeated.join()),
      repeated.join(),
    );
    if (!integrity) assert.deepEqual(page.errors, []);
  });
}

it("needs no parser after line ends were changed, either way", async (t) => {
  const { root, site } = await serve(t, everything);
  const rewrite = (lineEnd) => {
    for (const name of Object.keys(everything))
      write(root, { [name]: read(root, name).replace(/\r?\n/g, lineEnd) });
  };
  rewrite("\r\n");
  assert.deepEqual(await resultOf(await open(t, site.url)), ALL);
  await bivy(root, "copy-deps");
  rewrite("\n");
  assert.deepEqual(await resultOf(await open(t, site.url)), ALL);
  assert.equal(parsers(site), 0);
});

it("asks for all start-up modules before any has arrived, and for no lazy one", async (t) => {
  const { site } = await serve(t, everything, { refuse: (pathname) => /\/(src|vendor)\//.test(pathname) });
  await open(t, site.url);
  const own = () => new Set(site.requests.flatMap((name) => name.split("/src/")[1] ?? []));
  await eventually(() =>
    assert.ok(["main.ts", "cycle.ts", "seen.js", "look.css"].every((name) => own().has(name))),
  );
  assert.ok(!own().has("worker.ts") && !own().has("pages/lazy.ts"));
});

it("shows files that were edited, added or deleted, and parses each version once", async (t) => {
  const { root, site } = await serve(t, app);
  write(root, { "src/a.ts": `export * from "./new.ts";`, "src/new.ts": saying("two") });
  fs.rmSync(path.join(root, "src/word.ts"));
  const page = await newPage(t);
  assert.equal(await visit(page, site.url), "two");
  assert.equal(await visit(page, site.url), "two");
  assert.equal(parsers(site), 1);
  fs.rmSync(path.join(root, "src/new.ts"));
  await page.reload();
  await shows(page, "Cannot load src/new.ts");
});

it("runs without its notes, or with damaged ones", async (t) => {
  const { root, site } = await serve(t, app);
  for (const spoil of [(file) => fs.truncateSync(file, 20), fs.rmSync]) {
    for (const file of listFiles(path.join(root, "vendor/bivy-loader@notes"))) spoil(file);
    assert.equal(await resultOf(await open(t, site.url)), "one");
  }
});

for (const storage of ["open", "blocked"]) {
  it(`is sent only the manifest on a repeat visit, but for an edit, with storage ${storage}`, async (t) => {
    const { root, site } = await serve(t, app, { bySecond: true });
    for (const file of listFiles(root)) touch(file, new Date(Date.now() - 86_400_000));
    const page = await pageWithStorage(t, storage);
    await visit(page, site.url);
    site.sent.length = 0;
    assert.equal(await visit(page, site.url), "one");
    assert.deepEqual(site.sent, [`/sub/path/vendor/bivy-loader@notes/${manifestName("index.html")}`]);
    write(root, { "src/word.ts": saying("two") });
    assert.equal(await visit(page, site.url), "two");
    assert.deepEqual(page.errors, []);
  });

  it(`sees a second edit within one second, with storage ${storage}`, async (t) => {
    const { root, site } = await serve(t, app, { bySecond: true });
    const page = await pageWithStorage(t, storage);
    // The file's time stays ahead of the first visit, however slow that is.
    const second = new Date(Date.now() + 60_000);
    for (const word of ["one", "two", "six"]) {
      write(root, { "src/word.ts": saying(word) });
      touch(path.join(root, "src/word.ts"), second);
      assert.equal(await visit(page, site.url), word);
    }
  });
}

it("leaves the page and its policy alone when an edit changes no import", async () => {
  const root = project(app);
  const [policy, page] = [await bivy(root, "copy-deps", "--csp"), read(root, "index.html")];
  write(root, { "src/word.ts": saying("a longer word") });
  await bivy(root, "copy-deps", "--check");
  assert.match(await bivy(root, "copy-deps"), /up to date/);
  assert.equal(read(root, "index.html"), page);
  write(root, { "src/a.ts": saying("no import") });
  assert.equal(await bivy(root, "copy-deps", "--csp"), policy);
});

it("starts 2,500 modules that each import the next, more than a browser fetches at once", async (t) => {
  const link = (n) => [
    `src/${n}.ts`,
    `import { depth as below } from "./${n + 1}.ts"; export const depth = below + 1;`,
  ];
  const { site } = await serve(t, {
    ...Object.fromEntries(Array.from({ length: 2500 }, (_, n) => link(n))),
    "src/2500.ts": "export const depth = 0;",
    "src/main.ts": `import { depth } from "./0.ts"; window.result = depth;`,
  });
  const page = await open(t, site.url);
  assert.equal(await eventually(() => resultOf(page), 120_000), 2500);
});

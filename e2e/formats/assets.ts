import { installed } from "../../scripts/testing/scratch.ts";
import { ADD_WASM, single, when } from "./case.ts";

const svg = `<svg xmlns="http://www.w3.org/2000/svg"/>`;
const styleOf = `const styleOf = (name) => getComputedStyle(document.body.appendChild(Object.assign(document.createElement("p"), { className: name })));`;
const fetchesImage = (name) =>
  `fetch(/"(.*)"/.exec(styleOf("${name}").backgroundImage)[1]).then((response) => response.text())`;
const answerOf = `const answerOf = (worker) => new Promise((done, fail) => { worker.onmessage = ({ data }) => done(data); worker.onerror = fail; worker.postMessage(20); });`;

export default [
  when(
    "a package's file by name in new URL, and an own file with such a path",
    `const text = async (url) => (await fetch(url)).text();
     export default Promise.all([new URL("named-file/data.txt", import.meta.url), new URL("beside/data.txt", import.meta.url)].map(text));`,
    ["package", "own"],
    installed("named-file", { "dist/data.txt": "package" }, { exports: { "./data.txt": "./dist/data.txt" } }),
    { "src/cases/beside/data.txt": "own" },
  ),
  when(
    "a CSS-only package applies at once, with its imports and images",
    `import "sheet"; ${styleOf} const { order } = styleOf("inner");
    export default ${fetchesImage("pictured")}.then((text) => [order, text]);`,
    ["3", svg],
    installed(
      "sheet",
      {
        "css/all.css": `@import "inner.css"; .pictured { background: url(../img/a%20b.svg?v=1#top) }`,
        "css/inner.css": `.inner { order: 3 }`,
        "img/a b.svg": svg,
      },
      { style: "css/all.css" },
    ),
  ),
  when(
    "CSS that a package imports, though it claims no side effects",
    `import { a } from "styled"; ${styleOf} export default [a, styleOf("styled").order];`,
    [1, "4"],
    installed(
      "styled",
      { "index.js": `import "./a.css"; export const a = 1;`, "a.css": `.styled { order: 4 }` },
      { sideEffects: false },
    ),
  ),
  when(
    "own CSS with an image",
    `import "../own/look.css"; ${styleOf} export default ${fetchesImage("own")};`,
    svg,
    { "src/own/look.css": `.own { background: image-set("dot.svg" 1x) }`, "src/own/dot.svg": svg },
  ),
  when(
    "own CSS with a url() inside a data: URL",
    `import "../own/data.css"; ${styleOf} export default styleOf("data").backgroundImage;`,
    `url("data:image/svg+xml,%3Cg fill='url(%23g)'/%3E")`,
    { "src/own/data.css": `.data { background: url("data:image/svg+xml,%3Cg fill='url(%23g)'/%3E") }` },
  ),
  when(
    "an image that a package looks for beside one in its CSS",
    `import "pins/a.css"; import shadowOf from "pins"; ${styleOf}
    export default fetch(shadowOf(styleOf("pin").backgroundImage)).then((response) => response.text());`,
    "shadow",
    installed("pins", {
      "a.css": `.pin { background: url(img/pin.png) }`,
      "img/pin.png": "pin",
      "img/shadow.png": "shadow",
      "index.js": `export default (url) => url.slice(5, -2).replace("pin.png", "shadow.png");`,
    }),
  ),
  when(
    "a worker that awaits its first message",
    `import { startWorker } from "../lib/worker.ts"; ${answerOf}
    export default answerOf(startWorker(new URL("../own/waiting.ts", import.meta.url)));`,
    21,
    {
      "src/own/waiting.ts": `const { data } = await new Promise<MessageEvent>((done) => (onmessage = done)); postMessage(data + 1); export {};`,
    },
  ),
  when(
    "a worker that starts another",
    `import { startWorker } from "../lib/worker.ts"; ${answerOf}
    export default answerOf(startWorker(new URL("../own/outer.ts", import.meta.url)));`,
    41,
    {
      "src/own/outer.ts": `import { startWorker } from "../lib/worker.ts"; const { data } = await new Promise<MessageEvent>((done) => (onmessage = done));
      const inner = startWorker(new URL("./work.ts", import.meta.url)); inner.onmessage = (event) => postMessage(event.data); inner.postMessage(data);`,
    },
  ),
  when(
    "own files by URL",
    "const name = 'b'; const urls = [new URL('../own/a.txt', import.meta.url), new URL(`../own/texts/${name}.txt`, import.meta.url), 'data/c.txt'];" +
      `export default Promise.all(urls.map((url) => fetch(url).then((response) => response.text())));`,
    ["a", "b", "c"],
    { "src/own/a.txt": "a", "src/own/texts/b.txt": "b", "data/c.txt": "c" },
  ),
  when(
    "JSON with its attribute",
    `import data from "facts/a.json" with { type: "json" }; import own from "../own/a.json" with { type: "json" }; export default [data, own];`,
    [{ n: 1 }, [2]],
    installed("facts", { "a.json": { n: 1 } }),
    { "src/own/a.json": [2] },
  ),
  when("the same JSON without", `import data from "facts/a.json"; export default data;`, { n: 1 }),
  when(
    "wasm beside a module, by a plain and by a computed name",
    `import urls from "located";
    export default Promise.all(urls.map((url) => WebAssembly.instantiateStreaming(fetch(url)).then(({ instance }) => instance.exports.add(1, 2))));`,
    [3, 3],
    installed(
      "located",
      {
        "lib/index.js": `const name = "other.wasm"; export default [new URL("../add.wasm", import.meta.url), new URL(name, import.meta.url)];`,
        "add.wasm": ADD_WASM,
        "lib/other.wasm": ADD_WASM,
      },
      { main: "lib/index.js" },
    ),
  ),
  when(
    "wasm imported as a module",
    `import { add } from "bound"; export default add(2, 3);`,
    5,
    installed("bound", {
      "index.js": `import * as wasm from "./add.wasm"; export const add = wasm.add;`,
      "add.wasm": ADD_WASM,
    }),
  ),
  when(
    "any file through import.meta.resolve, even one that exports hides",
    `export default fetch(import.meta.resolve("hidden/data/a.bin")).then((response) => response.text());`,
    "bytes",
    installed("hidden", { "index.js": "", "data/a.bin": "bytes" }, { exports: "./index.js" }),
  ),
  when(
    "a package's worker, which imports another package",
    `import start from "threads"; ${answerOf} export default answerOf(start());`,
    40,
    installed("threads", {
      "index.js": `export default () => new Worker(new URL("./work.mjs", import.meta.url), { type: "module" });`,
      "work.mjs": `import double from "double"; onmessage = ({ data }) => postMessage(double(data));`,
    }),
    single("double", `module.exports = (n) => n * 2;`),
  ),
  when(
    "an own worker in TypeScript, which imports packages by name",
    `import { startWorker } from "../lib/worker.ts"; ${answerOf}
    export default answerOf(startWorker(new URL("../own/work.ts", import.meta.url)));`,
    41,
    {
      "src/own/work.ts": `import double from "double"; import { one } from "./one.ts"; onmessage = ({ data }: MessageEvent<number>) => postMessage(double(data) + one);`,
      "src/own/one.ts": `export const one: number = 1;`,
    },
  ),

  when(
    "a worker by a computed name, from a variable that holds the module's URL",
    `import start from "roundabout"; import direct from "roundabout/direct/index.js"; ${answerOf}
    export default Promise.all([answerOf(start()), answerOf(direct())]);`,
    [42, 20],
    installed("roundabout", {
      "index.js":
        "const here = import.meta.url; const name = here.endsWith('-dev.js') ? 'job-dev.mjs' : 'job.mjs'; export default () => new Worker(new URL(`./${name}`, here), { type: 'module' });",
      "job.mjs": `import double from "double"; import { two } from "./two.js"; onmessage = ({ data }) => postMessage(double(data) + two);`,
      "direct/index.js":
        "const name = 'echo.mjs'; export default () => new Worker(new URL(`./workers/${name}`, import.meta.url), { type: 'module' });",
      "direct/workers/echo.mjs": "onmessage = ({ data }) => postMessage(data);",
      "two.js": "export const two = 2;",
    }),
  ),
  when(
    "files from variables that hold the module's URL or its folder's",
    `import a from "held"; import b from "held/folder/index.js"; import c from "held/cut/index.js";
    const here = import.meta.url; const own = new URL("../own/held.txt", here);
    export default Promise.all([a, b, c, own].map((url) => fetch(url).then((response) => response.text())));`,
    ["a", "b", "c", "own"],
    { "src/own/held.txt": "own" },
    installed("held", {
      "index.js": `export { default } from "./lib/url.js";`,
      "lib/url.js": `const base = import.meta.url; export default new URL("../a.txt", base);`,
      "a.txt": "a",
      "folder/index.js": `const folder = new URL(".", import.meta.url); export default new URL("b.txt", folder);`,
      "folder/b.txt": "b",
      "cut/index.js": `const url = import.meta.url, base = url.slice(0, url.lastIndexOf("/") + 1); export default base + "c.txt";`,
      "cut/c.txt": "c",
    }),
  ),
  when(
    "the worker condition, in a package's worker and in an own one",
    `import { startWorker } from "../lib/worker.ts"; import start from "decoding"; import { place } from "parser"; ${answerOf}
    export default Promise.all([place, answerOf(start()), answerOf(startWorker(new URL("../own/parse.ts", import.meta.url)))]);`,
    ["page", "worker", "worker"],
    { "src/own/parse.ts": `import { place } from "parser"; onmessage = () => postMessage(place);` },
    single("parser", `export { place } from "decoder";`),
    installed(
      "decoder",
      { "plain.js": `export const place = "worker";`, "dom.js": `export const place = document && "page";` },
      { exports: { worker: "./plain.js", browser: "./dom.js" } },
    ),
    installed("decoding", {
      "index.js": `export default () => new Worker(new URL("./work.js", import.meta.url), { type: "module" });`,
      "work.js": `import { place } from "parser"; onmessage = () => postMessage(place);`,
    }),
  ),
  when(
    "@import of a package that has both a script and a sheet",
    `import "themed/theme.css"; const style = getComputedStyle(document.documentElement);
    export default ["--field", "--condition"].map((name) => style.getPropertyValue(name).trim());`,
    ["1", "2"],
    installed("themed", { "theme.css": `@import "by-field"; @import "by-condition";` }),
    installed(
      "by-field",
      { "index.js": "", "look.css": ":root { --field: 1 }" },
      { main: "index.js", style: "look.css" },
    ),
    installed(
      "by-condition",
      { "index.js": "", "look.css": ":root { --condition: 2 }" },
      { exports: { import: "./index.js", style: "./look.css" } },
    ),
  ),
];

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { describe, it } from "node:test";
import {
  bivy,
  bivyFails,
  installed,
  pageWith,
  project,
  read,
  WAYS,
  write,
} from "../scripts/testing/scratch.ts";
import { serveStatic } from "../scripts/testing/static-server.ts";
import { open, resultOf, shows } from "./support/browser.ts";
import { editingIn } from "./support/editing.ts";

const PAGE = pageWith('<script type="text/typescript" src="src/main.tsx"></script>');
const TSCONFIG = {
  compilerOptions: { module: "preserve", strict: true, allowImportingTsExtensions: true, skipLibCheck: true },
};

/** A library whose elements are texts that name it. Like React, it is CommonJS. */
const library = (name) =>
  installed(name, {
    "index.js": `exports.createElement = (type) => "${name} created " + type;`,
    "jsx-runtime.js": `exports.jsx = exports.jsxs = (type) => "${name} " + type; exports.Fragment = "fragment";`,
  });

const MIXED = {
  "package.json": {
    type: "module",
    dependencies: { react: "*" },
    workspaces: ["kit"],
    imports: { "#jsx/jsx-runtime": "./src/runtime.ts" },
    bivy: { trim: true },
  },
  "tsconfig.json": {
    files: [],
    references: [{ path: "./tsconfig.app.json" }, { path: "./tsconfig.old.json" }],
  },
  "tsconfig.app.json": `{ "compilerOptions": { /* As in Vite's template. */ "jsx": "react-jsx", }, "include": ["src"] }`,
  "tsconfig.old.json": {
    compilerOptions: { jsx: "react", jsxFactory: "m", jsxFragmentFactory: "m.part" },
    include: ["old"],
  },
  ...library("react"),
  ...library("other"),
  ...installed(
    "bare",
    { "jsx-runtime.js": `export const jsx = (type) => "bare " + type;` },
    { type: "module" },
  ),
  ...installed(
    "kit",
    {
      "tsconfig.json": { compilerOptions: { jsxImportSource: "other" } },
      "index.tsx": "export default <kit />;",
    },
    { exports: { bivy: "./index.tsx" } },
    "kit",
  ),
  "index.html": PAGE,
  "old/view.tsx": `const m = Object.assign((type: string) => "m " + type, { part: "part" }); export default <></>;`,
  "src/lazy.jsx": `/** @jsxImportSource bare */ export default <lazy />;`,
  "src/runtime.ts": `export const jsx = (type: string) => "own " + type;`,
  "src/job.worker.tsx": `import own from "./own.tsx"; postMessage(<worker /> + own);`,
  "src/own.tsx": `// @jsxImportSource #jsx\nexport default ", " + <part />;`,
  "src/main.tsx": `import kit from "kit"; import old from "../old/view.tsx";
    const lazy = (await import("./lazy.jsx")).default;
    const url = new URL("./job.worker.tsx", import.meta.url);
    const worker = globalThis.__bivy?.startWorker(url, {}) ?? new Worker(url, { type: "module" });
    worker.onmessage = ({ data }) => (window.result = [<></>, <a {...[]} key="1" />, kit, old, lazy, data]);`,
};
const EXPECTED = [
  "react fragment",
  "react created a",
  "other kit",
  "m part",
  "bare lazy",
  "react worker, own part",
];

describe("each file's JSX follows its own tsconfig and pragmas", () => {
  const root = project(MIXED);
  const hasParser = (page) => page.requests.some((url) => url.endsWith("/strip.js"));
  async function visit(t, starting) {
    const site = await starting;
    t.after(site.close);
    const page = await open(t, site.url);
    return [await resultOf(page), hasParser(page)];
  }
  for (const [way, serve] of Object.entries(WAYS))
    it(way, async (t) => assert.deepEqual(await visit(t, serve(root)), [EXPECTED, false]));

  it("after edits on the server", async (t) => {
    await bivy(root, "copy-deps");
    for (const name of Object.keys(MIXED).filter((each) => /^(src|old)\//.test(each)))
      write(root, { [name]: `\n${MIXED[name]}` });
    assert.deepEqual(await visit(t, serveStatic(root)), [EXPECTED, true]);
  });

  it("after a change to a workspace's tsconfig", async (t) => {
    write(root, { "kit/tsconfig.json": { compilerOptions: { jsxImportSource: "bare" } } });
    const [result] = await visit(t, WAYS["static server"](root));
    assert.deepEqual(result, EXPECTED.with(2, "bare kit"));
  });
});

const APP = {
  "index.html": PAGE,
  "src/main.tsx": `import { render } from "preact"; import { App } from "./app.tsx";\nrender(<App />, document.body);`,
  "src/app.tsx": `import { useState } from "preact/hooks";
const Label = ({ count }: { count: number }) => <b>Count {count}</b>;
export function App() {
  const [count, setCount] = useState(0);
  return <button onClick={() => setCount(count + 1)}><Label count={count} /></button>;
}`,
};

it("saves keep state, and a change to tsconfig.json reloads", async (t) => {
  const app = await editingIn(t, project({ ...APP, ...library("other") }, ["preact"]));
  await (await app.page.waitForSelector("button")).click();
  await shows(app.page, "Count 1");
  app.edit("src/app.tsx", "<b>Count {count}</b>", "<><i>Sum</i> {count}</>");
  await shows(app.page, "Sum 1");
  app.edit("src/app.tsx", "</button>", "!</button>");
  await shows(app.page, "Sum 1!");
  await app.hasNotReloaded();
  write(app.root, { "tsconfig.json": "{ broken" });
  await shows(app.page, "tsconfig.json cannot be read");
  write(app.root, { "tsconfig.json": { compilerOptions: { jsxImportSource: "other" } } });
  await shows(app.page, "other function App");
});

it("runs from fragments that differ in their JSX, on one page of a server", async (t) => {
  const fragments = { "one.html": ["static/one/main.tsx"], "two.html": ["static/two/main.jsx"] };
  const root = project(
    {
      "package.json": { bivy: { webRoot: "static", base: "/static/", fragments } },
      ...library("other"),
      "static/one/tsconfig.json": { compilerOptions: { jsxImportSource: "other" } },
      "static/one/main.tsx": `document.body.append(<one />, ", ");`,
      "static/two/main.jsx": `document.body.append((<two />).type);`,
    },
    ["preact"],
  );
  const site = await serveStatic(root, { base: "/" });
  t.after(site.close);
  for (const command of ["copy-deps", "build"]) {
    await bivy(root, command);
    write(root, { "page.html": pageWith("", read(root, "one.html") + read(root, "two.html")) });
    await shows(await open(t, `${site.url}page.html`), "other one, two");
  }
});

it("is checked, prerendered and tested with no setting", async () => {
  const root = project(
    {
      ...APP,
      "tsconfig.json": { ...TSCONFIG, exclude: ["**/*.test.tsx"] },
      "index.html": PAGE.replace("<body>", '<body><div data-prerender="src/first.tsx"></div>'),
      "src/first.tsx": `import render from "preact-render-to-string"; import { App } from "./app.tsx";
        export default () => render(<App />);`,
      "src/app.test.tsx": `it("runs in a browser", () => { if ((<a b={window.length} />).props.b !== 0) throw 1; });`,
      "scripts/job.test.tsx": `import { it } from "node:test"; it(\`runs in Node as \${(<a />).type}\`, () => {});`,
    },
    ["preact", "preact-render-to-string"],
  );
  await bivy(root, "build");
  assert.match(read(root, "dist/index.html"), /<button><b>Count 0<\/b><\/button>/);
  assert.match(await bivy(root, "test"), /1 passed[^]*runs in Node as a/);
  await bivy(root, "typecheck");
  write(root, { "src/first.tsx": `\nexport default <a href={1} />;` });
  assert.match(await bivyFails(root, "typecheck"), /first\.tsx:2/);
});

it("builds what runs unbuilt: an unused element is made, and a line end is one character", async (t) => {
  const source = `/** @jsx h */ const h = (_, { title }) => (window.result = title);\r\n<a title="1\r\n2" />;`;
  const site = await WAYS["dist/"](project({ "index.html": PAGE, "src/main.tsx": source }));
  t.after(site.close);
  assert.equal(await resultOf(await open(t, site.url)), "1\n2");
});

it("builds a library with its types", async () => {
  const exports = { bivy: "./src/index.tsx", types: "./dist/index.d.ts", default: "./dist/kit.js" };
  const root = project(
    {
      ...APP,
      "package.json": { name: "kit", exports, peerDependencies: { preact: "*" } },
      "src/index.tsx": `export { App } from "./app.tsx";`,
    },
    ["preact"],
  );
  await bivy(root, "build-lib");
  assert.match(read(root, "dist/kit.js"), /from "preact\/jsx-runtime"/);
  assert.match(read(root, "dist/index.d.ts"), /from "\.\/app\.js"/);
  assert.match(read(root, "dist/app.d.ts"), /App\(\): import\("preact"\)\.JSX\.Element/);
});

it("says what JSX lacks", async () => {
  const root = project({ "index.html": PAGE, "src/main.tsx": "\nexport default <a />;" });
  assert.match(await bivyFails(root, "copy-deps"), /by the JSX at src\/main\.tsx:2\.\n.*npm install preact/);
  write(root, { "tsconfig.json": { compilerOptions: { jsx: "react" } } });
  assert.match(await bivy(root, "copy-deps"), /JSX at src\/main\.tsx:2 needs "React"/);
  write(root, { "tsconfig.json": { compilerOptions: { jsxFactory: "h(" } } });
  assert.match(await bivyFails(root, "build"), /"jsxFactory" in tsconfig\.json cannot be "h\("/);
  write(root, { "tsconfig.json": { compilerOptions: { jsxImportSource: "./own" } } });
  assert.match(await bivyFails(root, "copy-deps"), /cannot be a path\.\nWrite "#jsx"/);
  // A file with no JSX needs no library.
  fs.rmSync(path.join(root, "tsconfig.json"));
  write(root, { "src/main.tsx": "export default 1;" });
  await bivy(root, "copy-deps");
});

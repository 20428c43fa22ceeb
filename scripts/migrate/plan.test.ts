import assert from "node:assert/strict";
import path from "node:path";
import { describe, it } from "node:test";
import { locateAll } from "../advice/messages.ts";
import { emptyFolder, ENTRY, installed, pageWith, read, write } from "../testing/scratch.ts";
import { planMigration } from "./plan.ts";

const APP = {
  "index.html": pageWith(ENTRY),
  "vite.config.ts": "export default {};",
  "tsconfig.json": { compilerOptions: { target: "es2022", paths: { "@/*": ["./src/*"] } } },
  "src/main.ts": "",
  "src/util.ts": "export const one = 1; export type Id = 1; export default class Box {}",
  "src/parts/index.ts": "export {};",
  "src/parts/[id].ts": "export {};",
  "src/data.json": '{ "title": "a", "my-key": 1 }',
  "src/logo.svg": "",
  "src/note.txt": "",
  "src/plain.css": "",
};

/** Gives the files that change, the new package.json, and what is left. */
function plan(files, { manifest = {}, base = APP, packages } = {}) {
  const root = write(emptyFolder(), { ...base, ...files });
  const { draft, left } = planMigration(root, manifest, { typescript: "7.1.2", packages });
  const { write: written, remove } = draft.changes;
  const text = (name) => `${written.get(name) ?? read(root, name)}`;
  return {
    text,
    written,
    remove,
    manifest: draft.manifest,
    left: locateAll(left, root)
      .map((each) => each.text)
      .join("\n"),
  };
}

it("raises a TypeScript that is too old for typecheck, even by a minor version", () => {
  const after = (typescript) =>
    plan({}, { manifest: { devDependencies: { typescript } } }).manifest.devDependencies.typescript;
  assert.deepEqual(["^5.9.0", "~7.0.2", "^7.1.0"].map(after), ["7.1.2", "7.1.2", "^7.1.0"]);
});

describe("a module", () => {
  const URL_OF = (name) => `new URL("./${name}", import.meta.url)`;
  const JSON_TYPE = 'with { type: "json" }';
  for (const [before, after = before] of [
    ["import './util'\r\nimport './parts/'\r\n", "import './util.ts'\r\nimport './parts/index.ts'\r\n"],
    [
      'import("./util.js"); import "./parts/[id]"; import "/src/Util";',
      'import("./util.ts"); import "./parts/[id].ts"; import "./util.ts";',
    ],
    [
      'export * from "@/util"; import type { Id } from "@/util";',
      'export * from "#src/util.ts"; import type { Id } from "#src/util.ts";',
    ],
    ["import(`@/parts/${name}.ts`);", "import(`./parts/${name}.ts`);"],
    [
      'import { one, Id } from "./util.ts"; let a: Id = one;',
      'import { one, type Id } from "./util.ts"; let a: Id = one;',
    ],
    [
      'import { one, type Id } from "pkg"; let a: typeof one;',
      'import type { one, Id } from "pkg"; let a: typeof one;',
    ],
    [
      'import Box, { one } from "./util.ts";\nlet a: Box = one;',
      'import type Box from "./util.ts";\nimport { one } from "./util.ts";\nlet a: Box = one;',
    ],
    ['import { one } from "./util.ts"; (one) => one;', 'import type { one } from "./util.ts"; (one) => one;'],
    ['export { Id, one } from "./util.ts";', 'export { type Id, one } from "./util.ts";'],
    [
      'import { Id } from "./util.ts"; export { Id };',
      'import type { Id } from "./util.ts"; export { type Id };',
    ],
    ['import a from "./data"; a;', `import a from "./data.json" ${JSON_TYPE}; a;`],
    [
      'import a from "./data.json" assert { type: "json" }; a;',
      `import a from "./data.json" ${JSON_TYPE}; a;`,
    ],
    [
      'import { title as t } from "./data.json"; t;',
      `import dataJson from "./data.json" ${JSON_TYPE}; const { title: t } = dataJson; t;`,
    ],
    ['import * as a from "./data.json"; a.title;', `import a from "./data.json" ${JSON_TYPE}; a.title;`],
    [
      'export * from "./data.json";',
      `import dataJson from "./data.json" ${JSON_TYPE}; export const { title } = dataJson;`,
    ],
    [
      "(await import(`./${a}.json`)).default;",
      '(await import(`./${a}.json`, { with: { type: "json" } })).default;',
    ],
    [
      'f(import("./data.json"));',
      'f(import("./data.json", { with: { type: "json" } }).then((json) => ({ ...json.default, default: json.default })));',
    ],
    ['import a from "@/logo.svg"; a;', `const a = ${URL_OF("logo.svg")}.href; a;`],
    ['f(a);\nimport a from "./logo.svg?url";\n', `const a = ${URL_OF("logo.svg")}.href;\nf(a);\n`],
    ['export { default as a } from "./logo.svg";', `export const a = ${URL_OF("logo.svg")}.href;`],
    ['import a from "pkg/a.wasm?url"; a;', 'const a = import.meta.resolve("pkg/a.wasm"); a;'],
    [
      'import a from "./plain.css?inline"; a;',
      `const a = await (await fetch(${URL_OF("plain.css")})).text(); a;`,
    ],
    ["import(`./${a}.svg`);", "Promise.resolve({ default: new URL(`./${a}.svg`, import.meta.url).href });"],
    [
      'import Job from "./util?worker";\nnew Job();',
      `import { startWorker } from "bivy/worker";\nstartWorker(${URL_OF("util.ts")});`,
    ],
    [
      `new Worker(${URL_OF("util")});`,
      `import { startWorker } from "bivy/worker";\nstartWorker(${URL_OF("util.ts")});`,
    ],
    ["f(import.meta.env.A, process.env.NODE_ENV);", 'import env from "#env";\nf(env.A, env.NODE_ENV);'],
    ["(env) => import.meta.env[env]\n", 'import modeEnv from "#env"\n(env) => modeEnv[env]\n'],
    [
      'const a = import.meta.glob(["./parts/*.ts", "!**/index.ts"]);',
      'const a = {\n  "./parts/[id].ts": () => import("./parts/[id].ts"),\n} as Record<string, () => Promise<any>>;',
    ],
    [
      'const a = import.meta.glob("/src/*.svg", { eager: true, import: "default" });',
      `const logoFile = ${URL_OF("logo.svg")}.href;\nconst a = {\n  "/src/logo.svg": logoFile,\n} as Record<string, any>;`,
    ],
    ['new URL("@/logo.svg", import.meta.url);', `${URL_OF("logo.svg")};`],
    ['import "../node_modules/pkg/a.css";', 'import "pkg/a.css";'],
    ['// import "./util"\nf("import.meta.env", `./util`);'],
  ])
    it(before.split("\n")[0], () => assert.equal(plan({ "src/main.ts": before }).text("src/main.ts"), after));

  it("keeps the factory of classic JSX, and what verbatimModuleSyntax keeps", () => {
    const view = '/** @jsx h */\nimport { h } from "preact"; <a />;';
    assert.equal(
      plan({ "src/main.ts": 'import "./view.tsx";', "src/view.tsx": view }).text("src/view.tsx"),
      view,
    );
    const files = {
      "tsconfig.json": { compilerOptions: { verbatimModuleSyntax: true } },
      "src/main.ts": 'import { one } from "./util.ts";',
    };
    assert.equal(plan(files).text("src/main.ts"), files["src/main.ts"]);
  });

  it("is rewritten though no page reaches it, but not if it is in another encoding", () => {
    const legacy = Buffer.from('import "./util"; // é', "latin1");
    const { text, written, left } = plan({ "src/a.test.ts": 'import "@/util";', "src/main.ts": legacy });
    assert.equal(text("src/a.test.ts"), 'import "#src/util.ts";');
    assert.ok(!written.has("src/main.ts"));
    assert.match(left, /src\/main\.ts:1 is not UTF-8/);
  });
});

describe("from Vite", () => {
  it("carries over what the configuration states, without running it", () => {
    const config = `import preact from "@preact/preset-vite"; import path from "node:path";
      process.exit(1);
      const name = "shop";
      export default defineConfig(({ mode }) => ({ base: \`/\${name}/\`, plugins: [preact()], define: { __V__: JSON.stringify("1") },
        resolve: { alias: [{ find: "parts", replacement: path.resolve(__dirname, "src/parts") }, { find: "old", replacement: "new" }] },
        server: { port: 3001, proxy: { "/api": { target: "http://127.0.0.1:9", changeOrigin: true } } } }));`;
    const manifest = {
      scripts: { dev: "vite --open", build: "tsc && vite build --mode staging", test: "vitest" },
      dependencies: { preact: "10" },
      devDependencies: { vite: "8", "@preact/preset-vite": "2" },
    };
    const result = plan(
      { "vite.config.ts": config, "src/main.ts": 'import "parts/index"; __V__;' },
      { manifest },
    );
    assert.deepEqual(result.manifest.bivy, {
      base: "/shop/",
      alias: { old: "new", react: "preact/compat", "react-dom": "preact/compat" },
      proxy: { "/api": "http://127.0.0.1:9" },
      trim: true,
    });
    const { dev, build, test } = result.manifest.scripts;
    assert.deepEqual(
      [dev, build, test],
      ["bivy serve --open --port 3001", "tsc && bivy build --mode staging", "vitest"],
    );
    assert.deepEqual(
      [result.manifest.devDependencies, result.remove, result.left],
      [{}, ["vite.config.ts"], ""],
    );
    assert.match(
      result.text("src/main.ts"),
      /import "#parts\/index\.ts";\nimport env from "#env"; env\.__V__;/,
    );
    assert.match(result.text("src/env/staging.ts"), /BASE_URL: "\/shop\/",\n {2}__V__: "1"/);
  });

  it("lists what it cannot carry over, with file and line, and keeps the configuration", () => {
    const { left, remove } = plan({
      "vite.config.ts":
        'import pwa from "vite-plugin-pwa";\nexport default {\nplugins: [pwa()],\nbase: process.env.BASE,\nserver: { proxy: { "/a": { target: "http://127.0.0.1:9", rewrite: (a) => a } } } };',
      "tsconfig.json": '{\n"compilerOptions": {\n"useDefineForClassFields": false } }',
      "src/main.ts": 'import "./a.scss";\nimport a from "./a.module.css";\n@a class A {}',
      "src/a.scss": "",
      "src/a.module.css": "",
    });
    for (const expected of [
      /vite\.config\.ts:3 uses the plugin vite-plugin-pwa/,
      /vite\.config\.ts:4 has "base"/,
      /vite\.config\.ts:5 has a proxy for "\/a"/,
      /tsconfig\.json:\d+ has "useDefineForClassFields": false/,
      /src\/main\.ts:1\.\nIt needs a compiler/,
      /src\/main\.ts:2, gives no class names/,
      /decorators, at src\/main\.ts:3/,
    ])
      assert.match(left, expected);
    assert.deepEqual(remove, []);
  });

  it("gives each mode its own public values, and no others", () => {
    const { text, manifest, left, written } = plan({
      ".env": "HOST=a.example\nSECRET=hush\nVITE_API=https://${HOST}/v1 # a comment\nVITE_NAME='A <b>'",
      ".env.staging": "HOST=b.example",
      ".env.example": "VITE_API=",
      "index.html": pageWith(`<h1>%VITE_NAME%</h1>${ENTRY}`),
      "src/main.ts": "import.meta.env.VITE_API;",
    });
    assert.deepEqual(Object.keys(manifest.imports["#env"]), ["development", "staging", "default"]);
    assert.match(text("src/env/production.ts"), /DEV: false,[^]*VITE_API: "https:\/\/a\.example\/v1"/);
    assert.match(text("src/env/staging.ts"), /VITE_API: "https:\/\/b\.example\/v1"/);
    assert.match(text("index.html"), /<h1>A &(lt|#60);b/);
    assert.doesNotMatch([...written.values()].join(), /hush/);
    assert.match(left, /^\.env:1 lies in the folder that a static server hands out/);
  });

  it("moves public/ up, but over no other file", () => {
    const { text, remove, manifest, left } = plan({
      "public/img/a.png": "a",
      "public/README.md": "theirs",
      "README.md": "ours",
      "src/main.ts": 'import a from "../public/img/a.png"; f(a, "/public/img/a.png", "/img/a.png");',
    });
    assert.deepEqual([text("img/a.png"), text("README.md"), manifest.bivy.copy], ["a", "ours", ["img/"]]);
    assert.ok(remove.includes("public/img/a.png") && !remove.includes("public/README.md"));
    assert.equal(
      text("src/main.ts"),
      'const a = new URL("../img/a.png", import.meta.url).href; f(a, "/img/a.png", "/img/a.png");',
    );
    assert.match(left, /^public\/README\.md:1 could not move/);
  });

  it("keeps the comments of tsconfig.json", () => {
    const config =
      '{\n  "compilerOptions": {\n    // Why.\n    "types": ["vite/client", "node"],\n    "baseUrl": "."\n  }\n}\n';
    const text = plan({ "tsconfig.json": config }).text("tsconfig.json");
    assert.match(
      text,
      /\n {4}"allowImportingTsExtensions": true,\n[^]*\/\/ Why\.\n {4}"types": \["node"\]\n {2}\}\n\}\n$/,
    );
  });

  it("imports a package's stylesheet before the sheet that named it", () => {
    const { text } = plan({
      "src/main.ts": 'import "./plain.css";',
      "src/plain.css": '@import "pkg/a.css";\na { background: url(@/logo.svg) }',
    });
    assert.deepEqual(
      [text("src/main.ts"), text("src/plain.css")],
      ['import "pkg/a.css";\nimport "./plain.css";', "a { background: url(./logo.svg) }"],
    );
  });
});

describe("from CDNs", () => {
  const MODULE = '<script type="module" src="app.js"></script>';
  const fromCdn = (code, head = "", body = MODULE, packages) =>
    plan({ "index.html": pageWith(body, head), "app.js": code }, { base: {}, packages });

  for (const [url, specifier, dependencies] of [
    ["https://esm.sh/a@1.2.3/hooks?external=b", "a/hooks", { a: "1.2.3" }],
    ["https://esm.sh/v135/*@s/a@1?deps=b@2", "@s/a", { "@s/a": "1", b: "2" }],
    ["https://esm.sh/stable/a@1.2.3/es2022/a.mjs", "a", { a: "1.2.3" }],
    ["https://unpkg.com/a@%5E1.2/dist/a.js?module", "a/dist/a.js", { a: "^1.2" }],
    ["https://cdn.jsdelivr.net/npm/a@1.2.3/+esm", "a", { a: "1.2.3" }],
    ["https://cdn.skypack.dev/a", "a", { a: "latest" }],
    [
      "https://cdn.skypack.dev/pin/a@v1.2.3-0123456789abcdefghij/mode=imports/optimized/a.js",
      "a",
      { a: "1.2.3" },
    ],
    ["https://ga.jspm.io/npm:a@1.2.3/index.js", "a/index.js", { a: "1.2.3" }],
    ["https://esm.sh/gh/someone/a"],
    ["https://example.com/a.js"],
  ]) {
    it(url, () => {
      const { text, manifest } = fromCdn(`import '${url}'`);
      assert.deepEqual(
        [text("app.js"), manifest.dependencies],
        [`import '${specifier ?? url}'`, dependencies],
      );
    });
  }

  it("keeps two major versions apart", () => {
    const { text, manifest } = fromCdn('import "https://esm.sh/a@1.0.0"; import "https://esm.sh/a@2.0.0";');
    assert.deepEqual(
      [text("app.js"), manifest.dependencies],
      ['import "a"; import "a-2";', { a: "1.0.0", "a-2": "npm:a@2.0.0" }],
    );
  });

  it("empties an import map, and rewrites an inline script", () => {
    const imports = { a: "https://esm.sh/a@1", "a/": "https://esm.sh/a@1/", b: "https://esm.sh/a@1/compat" };
    const map = `<script type="importmap">${JSON.stringify({ imports })}</script>`;
    const { text, manifest } = fromCdn(
      "",
      map,
      '<script type="module">\n  import "https://esm.sh/c@3";\n</script>',
    );
    assert.doesNotMatch(text("index.html"), /importmap/);
    assert.match(text("index.html"), /<script type="module">\n {2}import "c";\n<\/script>/);
    assert.deepEqual([manifest.dependencies, manifest.bivy.alias], [{ a: "1", c: "3" }, { b: "a/compat" }]);
  });

  it("asks the packages what a URL means, and keeps the order of scripts and styles", () => {
    const packages = write(emptyFolder(), {
      ...installed(
        "a",
        { "lib/a.module.js": "", "a.js": "", "a.css": "" },
        { module: "lib/a.module.js", unpkg: "a.js", browser: "a.css" },
      ),
      ...installed("b", { "lib/b.js": "" }, { main: "lib/b.js" }),
    });
    const head =
      '<link rel="stylesheet" href="https://unpkg.com/a"><style>own</style><script src="https://unpkg.com/a"></script>';
    const body =
      '<script src="own.js"></script><script>var map = A();</script><script src="https://other.example/x.js"></script>';
    const { text, manifest, left } = fromCdn(
      'import "https://cdn.jsdelivr.net/npm/b/lib/b.min.js";',
      head,
      body + MODULE,
      path.resolve(packages),
    );
    assert.match(
      text("index.html"),
      /import "a\/a\.css";.*import "a\/a\.js";[^]*<body>\s*<style>own[^]*<script defer src="own\.js">.*defer.* src="\.\/index\.inline\.js"/,
    );
    assert.deepEqual([text("app.js"), text("index.inline.js")], ['import "b";', "var map = A();\n"]);
    assert.deepEqual([manifest.dependencies.a, manifest.bivy.format], ["^1.0.0", { "a/a.js": "classic" }]);
    assert.match(left, /index\.html:\d+ still names https:\/\/other\.example\/x\.js/);
  });
});

import assert from "node:assert/strict";
import fs from "node:fs";
import { it } from "node:test";
import { readPages } from "../project/pages.ts";
import { loadProject } from "../project/project.ts";
import { scanPage } from "../project/scan.ts";
import { ENTRY, pageWith, project } from "../testing/scratch.ts";
import { remedyForUnknownAlias, rewriteOfAlias } from "./imports/aliases.ts";
import { errorsIn, locateAll } from "./messages.ts";
import { review } from "./review.ts";

const FILES = {
  "src/a.module.css": ".a { color: red }",
  "src/plain.css": "",
  "src/util.ts": "export {};",
  "src/view.tsx": "",
  "src/look.scss": "",
  "src/data.json": "{}",
  "src/parts/Logo.png": "",
};

function scan(source, files = {}, prepare = () => {}) {
  const loaded = loadProject(project({ ...FILES, "src/main.ts": `\n${source}`, ...files }));
  prepare(loaded.root);
  const findings = review(
    loaded,
    scanPage(readPages(loaded)[0], () => undefined),
  );
  const texts = (isError) =>
    locateAll(findings, loaded.root).flatMap(({ finding, text }) =>
      Boolean(finding.isError) === isError ? text : [],
    );
  return { problems: texts(true), warnings: texts(false) };
}

for (const [source, expected] of [
  ["f(import.meta.env.VITE_API);", /import\.meta\.env, used at .*\nExport the values/],
  ["f((import.meta as any).env?.MODE);", /import\.meta\.env/],
  ['f("é😀", import.meta["env"]);', /import\.meta\.env/],
  ["const { env } = import.meta;", /import\.meta\.env/],
  ['import.meta.glob<object>("./*.ts");', /import\.meta\.glob.*\n.*computed name/],
  ["import.meta.hot.accept();", /import\.meta\.hot/],
  ["declare const process: any; f(process.env.NODE_ENV);", /process\.env/],
  ['const a = require("a");', /require\(\).*\nWrite import/],
  ["module.exports = 1;", /module\.exports.*\nWrite export/],
  ['import s from "./a.module.css";', /CSS modules are not compiled.\n.*import "\.\/a\.module\.css"/],
  ['import * as s from "./a.module.css";', /CSS modules/],
  ['export { default } from "pkg/a.module.css";', /CSS modules/],
  ['import("./a.module.css");', /CSS modules/],
  ['import s from "./plain.css"; f(s.heading);', /CSS modules/],
  ['new URL("./Parts/logo.png?a", import.meta.url);', /letter case.\n.*: \.\/parts\/Logo\.png\?a$/],
  ["import(`./Parts/${name}.ts`);", /letter case.\n.*: \.\/parts$/],
  [
    'import "../node_modules/pkg/index.js";',
    /path into node_modules.*\nImport it by its name: "pkg\/index\.js"/,
  ],
  ['import "https://esm.sh/preact@10";', /still loads from a CDN/],
  ['fetch("src/Data.json");', /letter case.\n.*: src\/data\.json$/],
]) {
  it(`warns of ${source}`, () => {
    const { warnings, problems } = scan(source);
    assert.deepEqual([warnings.length, problems], [1, []], warnings.join("\n"));
    assert.match(warnings[0], expected);
    assert.match(warnings[0], /src\/main\.ts:2\b/);
  });
}

for (const source of [
  '// import.meta.env\nf("process.env.A", `require("a")`, a.process.env, /module.exports/);',
  "if (import.meta.hot) import.meta.hot.accept();",
  "import.meta.hot?.accept();",
  "import.meta.env ??= {}; f(import.meta.env.A);",
  'if (typeof process !== "undefined") f(process.env.A);',
  "const f = (process, require) => require(process.env);",
  'import "./a.module.css"; import text from "./plain.css"; f(text.length);',
  'import sheet from "./a.module.css" with { type: "css" };',
  'import "./util.ts?v=2"; import "/from/the/server.js"; import "https://cdn.example/a?raw";',
]) {
  it(`is quiet about ${source.split("\n")[0]}`, () => {
    const { warnings, problems } = scan(source);
    assert.deepEqual([...warnings, ...problems], []);
  });
}

for (const [source, expected] of [
  // Where the disk finds it, it is a warning: see below.
  ...(process.platform === "linux" ? [['import "./Util.ts";', /Letter case counts.*: \.\/util\.ts$/]] : []),
  ['import "./view";', /full name: view\.tsx/],
  ['import { a } from "./plain.css";', /CSS modules/],
  ['import W from "./util.ts?worker";', /startWorker\(new URL\("\.\/util\.ts", import\.meta\.url\)\)/],
  ['import text from "./plain.css?inline";', /For its text/],
  ['import { a } from "./data.json" with { type: "json" };', /only a default export/],
  ['import "virtual:pwa";', /not an address that browsers can load/],
  ['import logo from "/vite.svg";', /const logo = new URL\("\.\.\/vite\.svg", import\.meta\.url\)\.href;/],
  ['import "/src/util";', /full name: util\.ts/],
  ['import { a } from "./data.json";', /^[^\n]*only a default export.*\n[^\n]*$/],
  ["import(`./${name}.json`);", /Add a second argument: \{ with/],
  ['import Job from "./util?worker";', /^.*\nStart it with startWorker\(new URL\("\.\/util\.ts".*$/],
  ['import text from "/src/data.json?raw";', /^.*\nFor its text.*$/],
  ['import url from "pkg/a.wasm?url";', /const url = import\.meta\.resolve\("pkg\/a\.wasm"\)/],
  ['import "./look.scss";', /needs a compiler/],
  [
    'import logo from "./parts/Logo.png";',
    /const logo = new URL\("\.\/parts\/Logo\.png", import\.meta\.url\)\.href;/,
  ],
  ['import text from "./data.json?raw";', /For its text/],
]) {
  it(`refuses ${source}`, () => assert.match(scan(source).problems.join(), expected));
}

it("warns of an import's letter case on a disk that ignores it", (t) => {
  const { warnings, problems } = scan('import "../SRC/Util.ts";', {}, (root) => {
    for (const name of ["statSync", "readFileSync"]) {
      const real = fs[name];
      t.mock.method(fs, name, (file, options) => real(root + file.slice(root.length).toLowerCase(), options));
    }
  });
  assert.deepEqual(problems, []);
  assert.match(warnings.join(), /named by src\/main\.ts:2, differs .*\n.*: \.\.\/src\/util\.ts$/);
});

it("looks into the page and its stylesheets", () => {
  const { warnings } = scan("", {
    "index.html": pageWith(
      `<img src="src/parts/logo.png" alt="%VITE_NAME%" />${ENTRY}`,
      '<link rel="stylesheet" href="src/plain.css" />',
    ),
    "src/plain.css": '/* url(Util.ts) */ @import "more.css";\n@import "normalize.css";',
    "src/more.css": "a { @apply flex }\n\nb { background: url(parts/logo.png) }",
  });
  assert.deepEqual(
    warnings.map((warning) => /("[^"]+"|%\w+%),.*? (\S+:\d+)/.exec(warning).slice(1).join(" ")),
    [
      '"src/parts/logo.png" index.html:8',
      "%VITE_NAME% index.html:8",
      '"normalize.css" src/plain.css:2',
      '"@apply" src/more.css:1',
      '"parts/logo.png" src/more.css:3',
    ],
  );
});

it("turns an alias of TypeScript or a bundler into an entry of imports", () => {
  const remedy = (specifier, files) =>
    rewriteOfAlias(loadProject(project({ ...FILES, ...files })), specifier)?.remedy ??
    remedyForUnknownAlias(specifier);
  const paths = { "@/*": ["./src/*"], "@lib/*": ["./none/*", "./src/*"], util: ["./src/util.ts"] };
  const configs = {
    "tsconfig.json": '{ "extends": "./config/base.json", /* a comment */ }',
    "config/base.json": { compilerOptions: { baseUrl: "..", paths } },
  };
  assert.match(
    remedy("@/util", configs),
    /"paths" in tsconfig\.json.*"#src\/\*": "\.\/src\/\*".*import "#src\/util\.ts"/,
  );
  assert.match(remedy("@lib/util.ts", configs), /"#lib\/\*": "\.\/src\/\*".*import "#lib\/util\.ts"/);
  assert.match(remedy("util", configs), /"#util": "\.\/src\/util\.ts".*import "#util"/);
  assert.match(
    remedy("util", { "jsconfig.json": { compilerOptions: { baseUrl: "src" } } }),
    /"baseUrl" in jsconfig\.json.*import "#src\/util\.ts"/,
  );
  assert.equal(remedy("lodash", configs), undefined);
  assert.match(remedy("~/util.ts", { "tsconfig.json": "{ broken" }), /If it means src\/util\.ts/);
  assert.match(remedy("@/absent.ts"), /no package/);

  const named = { "package.json": { imports: { "#own/*": "./src/*" } } };
  assert.match(remedy("@/util.ts", { ...configs, ...named }), /package\.json, import "#own\/util\.ts"/);
  assert.match(remedy("#own/Util", named), /: #own\/util\.ts$/);
});

it("warns of an import map's entry that leads nowhere", () => {
  const imports = {
    a: "./src/util.ts",
    "b/": "./src/",
    c: "/elsewhere.js",
    d: "./{{ name }}.js",
    e: "./src/gone.js",
    f: "./src/Util.ts",
  };
  const map = `<script type="importmap">${JSON.stringify({ imports })}</script>`;
  const { warnings } = scan("", { "index.html": pageWith(ENTRY, map) });
  assert.equal(warnings.length, 2, warnings.join("\n"));
  assert.match(warnings[0], /Cannot find "\.\/src\/gone\.js", named by the import map at index\.html:5/);
  assert.match(warnings[1], /letter case/);
});

for (const [importer, expected] of [
  ['import { greet } from "./a.ts";\ngreet();', /by src\/b\.ts:1, closes a cycle.* greet is undefined/],
  ['import * as a from "./a.ts";\nexport class B extends a.A {}', /a is undefined/],
  ['import { count } from "./a.ts";\nexport const read = () => count;', /count may keep an old value/],
  ['import { greet } from "./a.ts";\nexport const later = () => greet(), own = { greet: self.greet };'],
  ['import { greet } from "./a.ts";\nlet kept: typeof greet;\nexport { greet };'],
  ['import "./a.ts";'],
]) {
  it(`${expected ? "warns" : "says nothing"} of a cycle in a worker: ${importer}`, () => {
    const files = {
      "src/a.ts": `import "./b.ts"; export let count = 0; export function greet() {} export class A {}`,
      "src/b.ts": importer,
    };
    const { warnings } = scan(`startWorker(new URL("./a.ts", import.meta.url));`, files);
    assert.match(warnings.join("\n"), expected ?? /^$/);
    assert.deepEqual(scan(`import "./a.ts";`, files).warnings, []);
  });
}

for (const [source, isWarned] of [
  ['import("./plain.css");', true],
  ['import sheet from "./plain.css" with { type: "css" }; import("./plain.css");', true],
  ["import(`./${name}.ts`);", true],
  ['import("mapped");', true],
  ['import "./util.ts"; import("./plain.css");', false],
  ['import("./plain.css", { with: { type: "css" } });', false],
]) {
  it(`${isWarned ? "warns" : "says nothing"} of plain JavaScript with ${source}`, () => {
    const map = `<script type="importmap">{ "imports": { "mapped": "./src/util.ts" } }</script>`;
    const page = pageWith(`<script type="module" src="src/plain.js"></script>`, map);
    const { warnings } = scan("", { "index.html": page, "src/plain.js": source });
    assert.match(warnings.join("\n"), isWarned ? /by src\/plain\.js:1, leads to TypeScript/ : /^$/);
  });
}

for (const [start, worker, expected] of [
  [
    "new Worker",
    "util.ts",
    /"\.\/util\.ts", started by new Worker at src\/main\.ts:2, .*\nWrite startWorker/,
  ],
  ["new Worker", "named.js", /Write startWorker/],
  ["new SharedWorker", "lazy.js", /started by new SharedWorker .*\nKeep it to \.js files/],
  ["navigator.serviceWorker.register", "util.ts", /Keep it to \.js files/],
  ["new Worker", "plain.js"],
  ["new Worker", "classic.js"],
  ["startWorker", "named.js"],
]) {
  it(`${expected ? "warns" : "says nothing"} of ${start} with ${worker}`, () => {
    const { warnings } = scan(`${start}(new URL("./${worker}", import.meta.url), { type: "module" });`, {
      "src/named.js": `import "fflate";`,
      "src/lazy.js": `import "./plain.js"; import("./named.js");`,
      "src/plain.js": `import "./classic.js";`,
      "src/classic.js": "postMessage(1);",
    });
    assert.match(warnings.join("\n"), expected ?? /^$/);
  });
}

it("finds the faults behind an import that only a bundler follows", () => {
  const files = { "src/a.ts": 'import "./b.js";', "src/b.ts": 'import "./c";', "src/c/index.ts": "" };
  assert.deepEqual(
    scan('import "./a";', files).problems.map((text) => text.split(" ").at(-1)),
    ["a.ts", "b.ts", "c/index.ts"],
  );
});

it("gives many findings of one kind as one message that names them all", () => {
  const source = { file: "/app/src/a.ts", code: "\n".repeat(9) };
  const findings = [..."012345678"].map((offset) => ({
    rule: "same",
    isError: true,
    source,
    offset: Number(offset),
    what: (at) => `Wrong at ${at}.`,
    remedy: "Mend it.",
    fix: () => [],
  }));
  assert.equal(errorsIn(findings.slice(0, 2), "/app").length, 2);
  assert.deepEqual(errorsIn([...findings, ...findings], "/app"), [
    "Wrong at src/a.ts:1.\nMend it.\nThere are 8 more like it:\n  src/  a.ts:2,3,4,5,6,7,8,9\nOr let bivy migrate rewrite them all.",
  ]);
});

it("warns of a cycle that only an import of types makes", () => {
  const files = {
    "src/shape.ts": 'import { Square } from "./square.ts";\nexport class Shape { inner?: Square }',
    "src/square.ts": 'import { Shape } from "./shape.ts";\nexport class Square extends Shape {}',
  };
  assert.match(
    scan('import "./shape.ts";', files).warnings.join(),
    /src\/shape\.ts:1, .* Shape is used before.*\n.*import type/,
  );
  assert.deepEqual(scan('import "./square.ts";', files).warnings, []);
});

it("warns of a field that TypeScript was told to drop", () => {
  const source = "class A { a!: 1 }\nclass B extends A { b!: 1; c = 1; declare d: 1 }";
  const warningsWith = (compilerOptions) => scan(source, { "tsconfig.json": { compilerOptions } }).warnings;
  for (const options of [{ useDefineForClassFields: false }, { target: "ES2020" }])
    assert.deepEqual(
      warningsWith(options).map((text) => text.slice(0, 29)),
      ["The field b, at src/main.ts:3"],
    );
  assert.deepEqual(warningsWith({ target: "ES2020", useDefineForClassFields: true }), []);
});

it("follows a worker's chain of 2,500 modules", () => {
  const chain = Array.from({ length: 2500 }, (_, at) => [
    `src/${at}.js`,
    `import "./${(at + 1) % 2500}.js";`,
  ]);
  const found = scan('startWorker(new URL("./0.js", import.meta.url));', Object.fromEntries(chain));
  assert.deepEqual(found, { problems: [], warnings: [] });
});

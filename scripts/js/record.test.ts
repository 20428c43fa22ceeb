import assert from "node:assert/strict";
import { it } from "node:test";
import { mentions } from "./mentions.ts";
import { readModule } from "./record.ts";

const found = (code) =>
  readModule("a.ts", code).references.map(({ kind, specifier, names, type }) =>
    [kind, specifier, ...names, ...(type ? [type] : [])].join(" "),
  );

it("finds imports with their names and types", () => {
  const code = `import a, { b as c, type D } from "x"; export { e } from "y"; export { c }; import f from "z" with { type: "json" };`;
  assert.deepEqual(found(code), ["static x default b", "static y e", "static z default json"]);
});

it("passes over what only types need", () => {
  assert.deepEqual(
    found(
      `import type A from "a"; export type { B } from "b"; export type {} from "c"; let d: import("d").D; import type from "e";`,
    ),
    ["static e default"],
  );
});

it("turns computed parts into patterns", () => {
  const code =
    "import(`./a/${x}.ts`); import('b/' + x + '.js'); import(x); new URL(`./c/${x}`, import.meta.url); import.meta.resolve('d');";
  assert.deepEqual(found(code), ["dynamic ./a/*.ts", "dynamic b/*.js", "url ./c/*", "resolve d"]);
  assert.equal(readModule("a.ts", code).opaqueImports.length, 1);
});

it("counts positions in characters", () => {
  const code = `// 😀é\nimport "a";`;
  const [{ start, end }] = readModule("a.js", code).references;
  assert.equal(code.slice(start, end), '"a"');
});

const record = (code, file = "a.ts") => readModule(file, code);
const table = (title, read, cases) =>
  it(title, () => {
    for (const [code, expected] of cases) assert.deepEqual(read(code), expected, code);
  });

table("finds URLs by the tree, and not by their look", found, [
  ['const here = import.meta.url; new URL("./a.png", here)', ["url ./a.png"]],
  ['const here = import.meta.url; (here) => new URL("./a.png", here)', []],
  ['let here = import.meta.url; here = b; new URL("./a.png", here)', []],
  ['new URL("./a/" + b + ".png", import.meta.url as string)', ["url ./a/*.png"]],
  ['new URL("./" + b, import.meta.url)', []],
  ['new URL(/* a */ "./a.png", /* b */ import.meta.url)', ["url ./a.png"]],
  ['// new URL("./a.png", import.meta.url)\n`import("b")`', []],
  ['import("./a.json", { with: { type: "json" } })', ["dynamic ./a.json json"]],
]);

table("tells globals from variables", (code) => [...record(code, "a.tsx").syntax.globals.keys()], [
  ["const a = { ...b.c, d, e: 1, [f]: 2 }", ["b", "d", "f"]],
  ["function f(a, { b = c }, ...d) { return [a, b, d, e, f] }", ["c", "e"]],
  ["{ let a; var b } a; b", ["a"]],
  ["for (const a of b) a; a", ["b", "a"]],
  ["try {} catch ({ a }) { a } (function f() { f }); (class C { m() { C } }); f; C", ["f", "C"]],
  ["a: for (;;) break a; class A { #b; c = this.#b; static { var d } }; d", ["d"]],
  ["import type { T } from 'a'; let a: U<T> = b as V; interface W { c: typeof d }", ["b"]],
  ["declare const a: 1; a; enum E { B, C = B }; class F { constructor(private g) { g } }", ["a"]],
  ["<div a={b}><C.D /><E /><f-g /></div>", ["b", "C", "E"]],
  ["export { a as b } from 'c'; const d = 1; export { d }", []],
]);

table(
  "knows what is taken from a namespace",
  (code) => record(`import * as ns from "a"; ${code}`).useOf("ns"),
  [
    [
      "({ ...ns.a }); ns?.['b']; const { c, d: e } = ns",
      { members: ["a", "b", "c", "d"], escapes: false, isInvoked: false },
    ],
    [
      "(ns) => ns.a; '' + typeof ns; (ns as any).b // ns.c",
      { members: ["b"], escapes: false, isInvoked: false },
    ],
    ["ns[a]", { members: [], escapes: true, isInvoked: false }],
    ["const { a, ...rest } = ns", { members: ["a"], escapes: true, isInvoked: false }],
    ["export { ns }", { members: [], escapes: true, isInvoked: false }],
    ["new ns()", { members: [], escapes: true, isInvoked: true }],
  ],
);

table("knows whether a module does anything as it loads", (code) => record(code).loadEffects.length > 0, [
  ["const s = create() as Store", true],
  ["export default [new Map()!]", true],
  ["class A { static a = b() }", true],
  ["(() => { a.b = 1 })()", true],
  ["if (a) delete b.c", true],
  ["class A { a = b(); m() { c() } }; const d = () => e(), f = { g: 1 }", false],
  ["const a = /* @__PURE__ */ b()", false],
]);

table("finds a top-level await", (code) => record(code, "a.js").topLevelAwait, [
  ["a; await b", 3],
  ["for await (const a of b);", 0],
  ["async () => await a; 'await'", undefined],
]);

table("tells modules from scripts", (code) => record(code, "a.js").hasModuleSyntax, [
  ["export{}", true],
  ["import.meta.url", true],
  ["await a", true],
  ["import('a'); `\nexport default 1`", false],
  ["with (a) { var await } return", false],
]);

it("reads the same links with the lexer as from the tree", () => {
  const code = `import a, * as b from "c"; import { d as e, "f g" as h } from 'i' with { type: "json" }
    export * from "j"; export * as k from "l"; export {} from "m"; export { default as n, o } from "p";
    export const q = 1, { r, s: [t] } = u; export default function v() {} export { e as w, q as "x y" }; import "z";`;
  const links = ({ imports, exports, stars }) => JSON.parse(JSON.stringify({ imports, exports, stars }));
  assert.deepEqual(links(record(code, "a.js")), links(record(code, "a.ts")));
});

it("finds a statement right after a byte-order mark", () => {
  const { specifiers, exports } = record('\ufeffimport "a";\n\ufeffexport const b = 1;', "a.js");
  assert.deepEqual([specifiers, exports.length], [["a"], 1]);
});

it("never skips the parse of a file that uses a global", () => {
  const uses = [
    "({ ...process.env })",
    "-process.a",
    "a\n * process.b",
    "`\n// ${process.a}`",
    "/* a */ process",
    "if (a) b; else process.c",
    "process in a",
    "'**/*.js'\n * process.a",
  ];
  for (const code of uses) assert.equal(record(code, "a.js").usesOfGlobal("process").length, 1, code);
  for (const code of ["a.process", "// process.a", "/**\n * process.a\n */", "'the process', 'process ends'"])
    assert.equal(mentions("process", code), false, code);
});

it("walks a chain of any length", () => {
  assert.equal(record(`a${" + b".repeat(3000)}`, "a.js").usesOfGlobal("b").length, 3000);
});

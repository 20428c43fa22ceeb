import assert from "node:assert/strict";
import path from "node:path";
import { it } from "node:test";
import { listFiles } from "../base/files.ts";
import { lineAt } from "../base/text.ts";
import { compareWithEsbuild } from "../testing/compare-stripped.ts";
import { HOME, read } from "../testing/scratch.ts";
import { keyOf, normalized } from "./plan.ts";
import { planStrip, stripTypes } from "./strip.ts";

const run = async (source) =>
  (await import(`data:text/javascript,${encodeURIComponent(stripTypes(source))}`)).default;

const MEANINGS = {
  "a type between two statements": [
    "let a = 1, b = 2\ntype P = 1\n;[a, b] = [b, a]\nexport default [a, b]",
    [2, 1],
  ],
  "an interface before a call": [
    "let n = 0\nconst m = n\ninterface S {}\n(() => n++)()\nexport default [n, m]",
    [1, 0],
  ],
  "a cast that ends a line": [
    "let n = 0\nconst m = n as number\n(() => n++)()\nexport default [n, m]",
    [1, 0],
  ],
  "a type as a statement's body": ["let n = 0\nif (n) type T = 1\nn++\nexport default n", 1],
  "a generic arrow after return": ["function f() { return <T,>\n(a: T) => a }\nexport default f()(1)", 1],
  "a return type over lines": [
    "const f = async <\nT>(a: T): Promise<\nT\n> => a\nexport default await f(1)",
    1,
  ],
  "an arrow in a conditional": ["const f = 1, no = false\nexport default (no ? (f) : n => n * 2)(4)", 8],
  "a method named async": ["export default { async<T>(a: T) { return a } }.async(3)", 3],
  "a cast before less-than": ["const a: unknown = 1\nexport default a as number < 2", true],
  "a cast that groups": [
    "let n\n1 + 1 as number * 3\nexport default [1 + 1 as number * 3, -2 as number ** 2]",
    [6, 4],
  ],
  "old assertions": [
    "const f = () => <any>{ a: 1 }\nfunction g() { return <\nany\n> 2 }\nexport default [f(), g()]",
    [{ a: 1 }, 2],
  ],
  "fields named like keywords": [
    "class A { get: any\n x() {}\n static: any\n y = 1\n private ['z'] = 2 }\nexport default Object.keys(new A)",
    ["get", "static", "y", "z"],
  ],
  // TypeScript reads it so. esbuild takes it for a modifier, which is why the generated programs leave it out.
  "a field named readonly that ends its line": [
    "class A { private readonly\n a = 1 }\nexport default Object.keys(new A)",
    ["readonly", "a"],
  ],
  "an export of a local type": ["interface T {}\nconst a = 1\nexport { T, a as default }", 1],
  "an alias": [
    "namespace Types { export type T = 1 }\nimport T = Types.T\nimport max = Math.max\nexport default max(1, 2)",
    2,
  ],
  enums: [
    "const A = 9\nenum E { A, B = A + 5, 'c-d', E = 'e', default = Math.max(1, 2), }\nenum E { F = B * 2 }\nconst enum K { X = A }\nexport default [{ ...E }, K.X]",
    [{ A: 0, B: 5, "c-d": 6, E: "e", default: 2, F: 10, 0: "A", 5: "B", 6: "c-d", 2: "default", 10: "F" }, 9],
  ],
  "parameter properties after a super() inside an expression": [
    "class A { a = 1 }\nclass B extends A { constructor(public b: number) { const n = 1\n super()['a'] += n } }\nexport default { ...new B(3) }",
    { a: 2, b: 3 },
  ],
  "parameter properties": [
    `class A { z = 0; constructor(public a: number, private readonly b = 2) {} }
     class B extends A { constructor(override a: number, protected c?: 3) { const n = 1
       super(n)
       ;[this.z] = [this.c] } }
     export default Object.entries(new B(7, 3))`,
    [
      ["a", 7],
      ["b", 2],
      ["z", 3],
      ["c", 3],
    ],
  ],
};

for (const [title, [source, expected]] of Object.entries(MEANINGS))
  it(`keeps the meaning of ${title}`, async () => assert.deepEqual(await run(source), expected));

it("keeps lines and columns", () => {
  assert.equal(
    stripTypes('import { type A, b } from "b";\nlet c: /* 😀 */ {\n} = f<A>(b!)'),
    'import {         b } from "b";\nlet c            \n  = f   (b )',
  );
});

it("refuses what browsers cannot run, with the line", () => {
  for (const [source, cause] of [
    ["@sealed class A {}", /decorators/],
    ["class A { m(@inject a) {} }", /decorators/],
    ["class A { accessor a = 1 }", /accessor/],
    ['import defer * as a from "a"', /import defer/],
    ['await import.defer("a")', /import defer/],
    ['import a from "a" assert { type: "json" }', /assertions/],
    ["namespace N.M { export const a = 1 }", /namespace/],
    ['import a = require("a")', /require/],
    ["export = 1", /export =/],
  ]) {
    const text = `\n\n${source}`;
    assert.throws(
      () => stripTypes(text),
      (error) => cause.test(error.message) && lineAt(text, error.offset) === 3,
    );
  }
});

it("notes imports and exports, without types", () => {
  const { plan, types } = planStrip(
    `import type A from "a"; import "b"; export * from "c"; import d from "d" with { type: "json" };
     type I = import("e").I; import(import.meta.url); export const { f, g: [h] } = d; export { I, type A };`,
    true,
  );
  assert.deepEqual(
    plan.sites.map(([kind, , , specifier]) => `${kind} ${specifier ?? ""}`.trim()),
    ["import b", "star c", "typed d", "dynamic", "meta"],
  );
  assert.deepEqual(
    [plan.exports.map(([name]) => name), types],
    [
      ["f", "h"],
      ["I", "A"],
    ],
  );
});

it("gives a source one key whatever its line ends, and each edit another", () => {
  const source = read(HOME, "scripts/strip/plan.ts");
  assert.equal(keyOf(normalized(`\ufeff${source.replaceAll("\n", "\r\n")}`), true), keyOf(source, true));
  const edits = [...source].flatMap((_, at) =>
    ["§", "\0", ""].map((sign) => source.slice(0, at) + sign + source.slice(at + 1)),
  );
  assert.equal(new Set(edits.map((edit) => keyOf(edit, true))).size, new Set(edits).size);
  assert.notEqual(keyOf(source, false), keyOf(source, true));
});

it("agrees with esbuild on every file of this repository", () => {
  const files = ["scripts", "src", "packages", "e2e", "bench", "examples"]
    .flatMap((folder) => listFiles(path.join(HOME, folder)))
    .filter((file) => file.endsWith(".ts") && !file.endsWith(".d.ts"));
  assert.ok(files.length > 200);
  for (const file of files) assert.equal(compareWithEsbuild(read(file, "")), "same", file);
});

import assert from "node:assert/strict";
import { it } from "node:test";
import { readModule } from "./references.ts";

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

import assert from "node:assert/strict";
import { it } from "node:test";
import { ModuleRecord } from "../../js/record.ts";
import { HotModule, ModuleGraph } from "./graph.ts";
import { dependsOn, entriesOf, loadOrder } from "./load-order.ts";

/** A specifier of one letter is a module of the project. */
const graphOf = (files) =>
  new ModuleGraph(
    Object.entries(files).map(([file, code]) => {
      const record = new ModuleRecord(code);
      const own = record.references.filter(({ specifier }) => specifier.length === 1);
      return new HotModule(file, record, new Map(own.map(({ specifier }) => [specifier, [specifier]])));
    }),
  );

for (const [name, files, wanted] of [
  ["imports first", { a: `import "b"; import "c"`, b: `import "c"`, c: "" }, "c b a"],
  ["a cycle", { a: `import "b"`, b: `import "a"` }, "b a"],
  ["a lazy module last", { a: `import("c"); import "b"`, b: "", c: `import "d"`, d: "" }, "b a d c"],
  ["no lazy module that no page has loaded", { a: `import("b")` }, "a"],
  ["a package only for its effect", { a: `import "polyfill"; import { h } from "preact"` }, "polyfill a"],
])
  it(`loads ${name}`, () => assert.equal(loadOrder(graphOf(files), "a").join(" "), wanted));

it("finds the entries, also of a cycle that nothing leads into", () => {
  const graph = graphOf({ b: "", a: `import "b"`, c: `import "d"`, d: `import "c"`, e: "" });
  assert.deepEqual(entriesOf(graph, new Set(["e"])), ["a", "c"]);
});

it("counts only static imports as dependencies", () => {
  const graph = graphOf({ a: `import "b"; import("d")`, b: `import "c"`, c: "", d: "" });
  assert.deepEqual([dependsOn(graph, "a", "c"), dependsOn(graph, "a", "d")], [true, false]);
});

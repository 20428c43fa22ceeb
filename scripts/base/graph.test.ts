import assert from "node:assert/strict";
import { it } from "node:test";
import { postOrder, withImporters } from "./graph.ts";

const targetsIn = (graph) => (name) => [...(graph[name] ?? "")];

for (const [what, graph, order, importersOfC] of [
  ["one module", {}, "a", ""],
  ["imports, as written", { a: "cb" }, "cba", "ac"],
  ["a shared import", { a: "bd", b: "c", d: "c" }, "cbda", "abcd"],
  ["a module that imports itself", { a: "ab" }, "ba", ""],
  ["a cycle", { a: "bc", b: "a" }, "bca", "abc"],
]) {
  it(`walks ${what}`, () => {
    const found = postOrder(["a"], targetsIn(graph));
    assert.equal(found.join(""), order);
    assert.equal(
      [...withImporters(found, targetsIn(graph), (name) => name === "c")].sort().join(""),
      importersOfC,
    );
  });
}

it("walks a long chain, and asks about each module once", () => {
  let questions = 0;
  const next = (n) => (questions++, n < 49_999 ? [n + 1] : []);
  const order = postOrder([0], next);
  assert.equal(withImporters(order, next, (n) => n === 49_999).size, 50_000);
  assert.equal(questions, 100_000);
});

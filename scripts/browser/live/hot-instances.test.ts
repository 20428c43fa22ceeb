import assert from "node:assert/strict";
import { it } from "node:test";
import { arePropsEquivalent, refreshHooks } from "./hot-instances.ts";
import { once } from "./hot-modules.ts";

const [TopLevel, NewTopLevel] = [() => 1, () => 1];

for (const [name, a, b, wanted] of [
  ["equal data", { list: [1, { a: 2 }] }, { list: [1, { a: 2 }] }, true],
  ["other data", { list: [1, { a: 2 }] }, { list: [1, { a: 3 }] }, false],
  ["a further prop", {}, { a: 1 }, false],
  ["an inline function with the same code", { on: () => 1 }, { on: () => 1 }, true],
  ["an inline function with other code", { on: () => 1 }, { on: () => 2 }, false],
  ["a new version of a top-level function", { on: TopLevel }, { on: NewTopLevel }, false],
  ["other children", { children: "a" }, { children: "b" }, true],
  ["another element", { icon: { __v: 1 } }, { icon: { __v: 2 } }, true],
  ["instances of one class", { at: new Date(0) }, { at: new Date(1) }, true],
  ["instances of two classes", { at: new Date(0) }, { at: new Map() }, false],
])
  it(`compares props with ${name}`, () =>
    assert.equal(
      arePropsEquivalent(a, b, (value) => value === NewTopLevel),
      wanted,
    ));

const signal = Object.create({ brand: Symbol.for("preact-signals"), set value(_) {} });

// The numbers are Preact's, for the kinds of hook.
for (const [name, kind, value, runsAgain] of [
  ["state", 1, [0], false],
  ["an effect", 3, () => {}, true],
  ["an effect that nothing undoes", 3, once(() => {}), false],
  ["a ref", 5, { current: 1 }, false],
  ["a memo", 7, 1, true],
  ["the memo that holds a signal", 7, signal, false],
  ["a callback", 8, () => {}, true],
])
  it(`a refresh ${runsAgain ? "renews" : "keeps"} ${name}`, () => {
    const hook = { __: value, __H: [] };
    refreshHooks({ __H: { __: [hook] } }, [kind]);
    assert.equal(hook.__H === undefined, runsAgain);
  });

import assert from "node:assert/strict";
import { it } from "node:test";
import { matcherOf } from "./side-effects.ts";

const FILES = ["index.js", "lib/index.js", "lib/reindex.js", "lib/a/style/b.js", "es/.init.mjs"];

it("reads the patterns of a sideEffects list", () => {
  for (const [list, expected] of [
    [["index.js"], ["index.js", "lib/index.js"]],
    [["./index.js"], ["index.js"]],
    [["lib/*.js"], ["lib/index.js", "lib/reindex.js"]],
    [
      ["./lib/**/style/*", "*.mjs"],
      ["lib/a/style/b.js", "es/.init.mjs"],
    ],
    [["/{es,lib}/?ndex.{js,mjs}"], ["lib/index.js"]],
    [["./lib/a/**"], ["lib/a/style/b.js"]],
    [["", "./", null], []],
    [[], []],
  ])
    assert.deepEqual(
      FILES.filter((name) => matcherOf(list)(name)),
      expected,
      `${list}`,
    );
});

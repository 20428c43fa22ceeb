import assert from "node:assert/strict";
import { it } from "node:test";
import { decode, encode } from "@jridgewell/sourcemap-codec";
import { shiftSourceMap } from "./shift-map.ts";

it("moves what follows each edit on its line, and nothing else", () => {
  const mappingsAt = (...lines) =>
    lines.map((columns, line) => columns.map((column, at) => [column, 0, 90 - line * 40, 9 - at]));
  const rest = { sourcesContent: ['é = { "mappings": "AAAA" }'], names: ["mappings"] };
  const map = JSON.stringify({ mappings: encode(mappingsAt([0, 3], [0, 6, 13], [2])), ...rest });
  const edits = [
    { start: 8, end: 9, text: "x".repeat(41) },
    { start: 14, end: 16, text: "" },
  ];
  const { mappings, ...others } = JSON.parse(shiftSourceMap(map, 'a();b\nf("L");g("LL");h\n  i', edits));
  assert.deepEqual(others, rest);
  assert.deepEqual(decode(mappings), mappingsAt([0, 3], [0, 46, 51], [2]));
});

for (const start of [5, 3000, 19_990]) {
  it(`moves all that follows an edit at column ${start} of a long line`, () => {
    const segmentsAt = (move) => [Array.from({ length: 2000 }, (_, at) => [move(at * 10), 0, at, at % 7])];
    const map = JSON.stringify({ mappings: encode(segmentsAt((column) => column)) });
    const { mappings } = JSON.parse(
      shiftSourceMap(map, "a".repeat(20_000), [{ start, end: start, text: "bcd" }]),
    );
    assert.deepEqual(
      decode(mappings),
      segmentsAt((column) => (column < start ? column : column + 3)),
    );
  });
}

it("adds up the edits before one segment, and passes over those after the last", () => {
  const segmentsAt = (...columns) => [columns.map((column, at) => [column, 0, at, 0])];
  const edits = [20, 30, 600].map((start) => ({ start, end: start + 1, text: "bcd" }));
  const map = JSON.stringify({ mappings: encode(segmentsAt(0, 15, 100, 500)) });
  const { mappings } = JSON.parse(shiftSourceMap(map, "a".repeat(700), edits));
  assert.deepEqual(decode(mappings), segmentsAt(0, 15, 104, 504));
});

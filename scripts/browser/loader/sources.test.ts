import assert from "node:assert/strict";
import { it } from "node:test";
import { sourceIn } from "./sources.ts";

const BASE = "https://site.test/app/index.html";
const read = (response, text) =>
  sourceIn(
    response && { response, text },
    "https://site.test/app/src/%C3%A9.ts",
    BASE,
    "https://site.test/app/a.ts",
  );

it("reads a source the same, whatever its line ends", () => {
  for (const text of ["a\nb", "a\r\nb", "\ufeffa\rb"]) assert.equal(read(new Response(), text), "a\nb");
});

for (const [why, response] of [
  ["the request failed", undefined],
  ["HTTP 403", new Response("", { status: 403 })],
  [
    "the server sent a page instead",
    new Response("", { headers: { "content-type": "text/html; charset=utf-8" } }),
  ],
]) {
  it(`says that ${why}`, () => {
    assert.throws(() => read(response), {
      message: new RegExp(`^Cannot load src/é.ts, imported by a.ts: ${why}`),
    });
  });
}

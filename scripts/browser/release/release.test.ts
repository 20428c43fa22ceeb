import assert from "node:assert/strict";
import { it } from "node:test";
import { contentKey } from "../../strip/plan.ts";
import { withQuery } from "./fetch-current.ts";
import { fetchManifests, OutdatedError, Release } from "./release.ts";

const FILE = "https://site.test/app/a.ts";
const MANIFEST = "https://site.test/app/vendor/notes/m.json";
const manifestOf = (text) => JSON.stringify({ stamp: "", native: [], files: { "a.ts": contentKey(text) } });

/** A page of the release in which the file is "one". A cache answers each URL that has no query. */
async function releaseWith(t, { cached, onServer, released = "one" }) {
  let manifest = manifestOf("one");
  t.mock.method(globalThis, "fetch", async (url) => {
    const text = url.startsWith(MANIFEST) ? manifest : url.includes("?") ? onServer : cached;
    return new Response(text, { status: text === undefined ? 404 : 200 });
  });
  const release = new Release(fetchManifests([MANIFEST]));
  await release.manifests;
  manifest = manifestOf(released);
  return release;
}

for (const [what, state, text, isRenamed] of [
  ["the release's copy", { cached: "one", onServer: "one" }, "one", false],
  ["a copy with a byte-order mark", { cached: "\ufeffone" }, "one", false],
  ["a stale copy", { cached: "zero", onServer: "one" }, "one", true],
  ["a cached 404", { onServer: "one" }, "one", true],
  ["an edit on the server", { cached: "edit", onServer: "edit" }, "edit", false],
  ["a copy that outlives its release", { cached: "one", onServer: "two", released: "two" }, "one", false],
  ["a file of a newer release", { cached: "two", onServer: "two", released: "two" }, OutdatedError],
  ["a file that a newer release has dropped", { released: "two" }, OutdatedError],
]) {
  it(`knows ${what}`, async (t) => {
    const release = await releaseWith(t, state);
    if (text === OutdatedError) {
      await assert.rejects(release.fetch(FILE), OutdatedError);
      return assert.rejects(release.currentUrl(FILE), OutdatedError);
    }
    assert.equal((await release.fetch(FILE)).text, text);
    assert.equal(await release.currentUrl(FILE), isRenamed ? `${FILE}?v=${contentKey(text)}` : FILE);
  });
}

it("does without a manifest that is missing or damaged", async (t) => {
  for (const body of ["", "{}", "null", "<!doctype html>", '{"files":{']) {
    t.mock.method(globalThis, "fetch", async () => new Response(body));
    assert.deepEqual(await fetchManifests([MANIFEST]), {});
  }
});

it("adds a query to any URL", () => {
  for (const [ending, expected] of [
    ["", "?v=1"],
    ["?a=%20b", "?a=%20b&v=1"],
    ["#/route?x", "?v=1#/route?x"],
  ])
    assert.equal(withQuery(FILE + ending, "v=1"), FILE + expected);
});

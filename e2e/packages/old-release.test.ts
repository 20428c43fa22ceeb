// A site that was deployed before releases had a manifest, and whose visitors have it in their caches.
import assert from "node:assert/strict";
import path from "node:path";
import { before, describe, it } from "node:test";
import { lacksHistory, releasedClone } from "../../scripts/testing/repositories.ts";
import { run } from "../../scripts/testing/scratch.ts";
import { FRAGMENT, site, visit, whole } from "../releases/site.ts";
import { newPage } from "../support/browser.ts";
import { age, inFrontOf, keepsAll } from "../support/hosts.ts";
import { npm } from "./npm.ts";

describe("from the last release with no manifest", { skip: lacksHistory }, () => {
  let home;
  before(() => npm((home = releasedClone("7a5d5da")), "ci", "--omit=dev"));

  async function oldBivy(root, command) {
    const { status, output } = await run(root, process.execPath, [
      path.join(home, "scripts/bivy.js"),
      command,
    ]);
    assert.equal(status, 0, output);
  }

  async function expectMove(t, app, url) {
    const page = await newPage(t);
    await app.release(1, {}, oldBivy);
    age(app.folder);
    assert.deepEqual(await visit(page, url), whole(1));
    await app.release(2);
    assert.deepEqual(await visit(page, url), whole(2));
    assert.equal(await page.evaluate(() => window.load()), 2);
    assert.deepEqual(page.errors, []);
  }

  it("a cached page, with the old loader", async (t) => {
    const app = site("copy-deps");
    await expectMove(t, app, (await app.serve(t)).url);
  });

  it("a fragment, behind a CDN that keeps each file", async (t) => {
    const settings = { ...FRAGMENT };
    const app = site("copy-deps", settings);
    const { url } = await app.serve(t, { cacheControl: () => "max-age=31556952" });
    settings.base = await inFrontOf(t, url, keepsAll());
    await expectMove(t, app, await inFrontOf(t, url, () => app.rendered()));
  });
});

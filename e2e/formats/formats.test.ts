// Every kind of package, made here and offline, in each way of serving. No way may behave differently.
import assert from "node:assert/strict";
import { it } from "node:test";
import { WAYS } from "../../scripts/testing/scratch.ts";
import { open } from "../support/browser.ts";
import { cases, casesProject } from "./project.ts";

const root = casesProject();

for (const [way, serve] of Object.entries(WAYS)) {
  it(way, async (t) => {
    const site = await serve(root);
    t.after(site.close);
    const page = await open(t, site.url);
    await page.waitForFunction(() => window.cases);
    for (const [index, { title, expected }] of cases.entries()) {
      await t.test(title, async () => {
        assert.deepEqual(
          await page.evaluate(async (at) => (await window.cases[at]()).default, index),
          expected,
        );
      });
    }
    assert.deepEqual(page.errors, []);
  });
}

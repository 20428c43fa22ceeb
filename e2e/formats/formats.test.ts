// Every kind of package, made here and offline, in each way of serving. No way may behave differently.
import assert from "node:assert/strict";
import { it } from "node:test";
import { HOME, project, read, WAYS } from "../../scripts/testing/scratch.ts";
import { open } from "../support/browser.ts";
import assets from "./assets.ts";
import commonjs from "./commonjs.ts";
import entries, { settings as entrySettings } from "./entries.ts";
import language from "./language.ts";
import scripts, { settings as scriptSettings } from "./scripts.ts";

const cases = [...commonjs, ...scripts, ...entries, ...assets, ...language];
const root = project({
  ...Object.assign({}, ...cases.map(({ files }) => files)),
  ...Object.fromEntries(cases.map(({ source }, index) => [`src/cases/${index}.ts`, source])),
  "src/main.ts": `window.cases = [${cases.map((_, index) => `() => import("./cases/${index}.ts")`)}];`,
  "src/lib/worker.ts": read(HOME, "src/lib/worker.ts"),
  "package.json": {
    type: "module",
    imports: { "#own/*": "./src/own/*" },
    bivy: { ...entrySettings, ...scriptSettings, integrity: true },
  },
});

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

// The viewer's main paths, served in each of the three ways. This file runs in Firefox too.
import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";
import { copyOfApp, WAYS } from "../../scripts/testing/scratch.ts";
import { eventually, shows } from "../support/browser.ts";
import {
  click,
  expectSumsOf,
  expectTexts,
  expectTotals,
  openViewer,
  pick,
  SAMPLE,
  textsOf,
} from "./driver.ts";

const LAST = SAMPLE.at(-1);
const LAST_DAY = SAMPLE.filter((row) => row.DateOfCalculation === LAST.DateOfCalculation);

for (const [way, serve] of Object.entries(WAYS)) {
  describe(`the viewer, from ${way}`, () => {
    let site;
    before(async () => (site = await serve(copyOfApp())));
    after(() => site.close());

    it("shows the season, and follows the tree, a reload and Back", async (t) => {
      const page = await openViewer(t, site.url);
      await expectSumsOf(page, SAMPLE);
      const days = new Set(SAMPLE.map((row) => row.DateOfCalculation)).size;
      await expectTexts(page, '[data-source="Summer 2026"] [data-days]', [`${days}`]);
      assert.equal(await page.evaluate(() => typeof window.Papa), "undefined");

      await page.click('[aria-level="2"] bdi');
      await expectSumsOf(page, LAST_DAY);
      await click(page, "[role=treeitem]", LAST.DeviceId);
      await expectSumsOf(page, [LAST]);

      await page.reload();
      await expectTexts(page, "[aria-selected=true]", [LAST.DeviceId]);
      await expectSumsOf(page, [LAST]);
      assert.ok((await page.title()).startsWith(`${LAST.DeviceId} · `));
      await page.evaluate(() => history.back());
      await expectSumsOf(page, LAST_DAY);

      await page.evaluate(() => (location.hash = "#/1999"));
      await shows(page, "Not found");
      await click(page, "button", "Show the overview");
      await expectSumsOf(page, SAMPLE);
      assert.deepEqual(page.errors, []);
    });

    it("opens files, asks what is unclear, and keeps its data when one fails", async (t) => {
      const page = await openViewer(t, site.url);
      const german =
        "distanceonbike;Date Of Calculation;DEVICEID\r\n1.500,5;13.07.2026;<b>Zoë</b>\r\n500;14.07.2026;Al";
      await pick(page, "excel.csv", Buffer.from(german, "latin1"));
      await expectTotals(page, { distanceonbike: 2000.5 });
      await expectTexts(page, '[data-source="excel.csv"] [data-total]', ["2 km"]);
      await page.type("input[type=search]", "ZOE");
      await expectTexts(page, '[aria-level="2"]', ["<b>Zoë</b>"]);

      await pick(page, "broken.json", '[{"Date":');
      await shows(page, "cut short");
      await expectTotals(page, { distanceonbike: 2000.5 });

      await pick(page, "steps.csv", "Date,Steps\n01/02/2026,10\n03/04/2026,20\n31/31/2026,5");
      await click(page, "dialog button", "Month first: 2 January 2026");
      await expectTotals(page, { Steps: 30 });
      const range = await page.$$eval("[data-range] time", (all) => all.map((time) => time.dateTime));
      assert.deepEqual(range, ["2026-01-02", "2026-03-04"]);
      assert.match((await textsOf(page, "[role=alert]")).join(), /1 row was skipped\. Line 4/);
      await eventually(async () => assert.equal((await textsOf(page, "[role=treeitem]")).length, 3));
      assert.deepEqual(page.errors, []);
    });
  });
}

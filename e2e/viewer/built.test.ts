// The prerendered page, and the viewer in someone else's page.
import assert from "node:assert/strict";
import path from "node:path";
import { after, before, describe, it } from "node:test";
import { bivy, copyOfApp, pageWith, read, WAYS, write } from "../../scripts/testing/scratch.ts";
import { serveStatic } from "../../scripts/testing/static-server.ts";
import { newPage, shows } from "../support/browser.ts";
import { click, expectSumsOf, expectTexts, openViewer, SAMPLE, textsOf } from "./driver.ts";

describe("the prerendered viewer", () => {
  const root = copyOfApp();
  let site;
  before(async () => (site = await WAYS["dist/"](root)));
  after(() => site.close());

  /** The URL of the page as a server would send it with another config. */
  function withConfig(name, change) {
    const block = /(?<=id="?config"?[^>]*>)[^]*?(?=<\/script>)/;
    const swap = (json) =>
      typeof change === "string" ? change : JSON.stringify({ ...JSON.parse(json), ...change });
    write(root, { [`dist/${name}.html`]: read(root, "dist/index.html").replace(block, swap) });
    return `${site.url}${name}.html`;
  }

  /** Opens the page, and checks that each prerendered element is still there, once. */
  async function adopt(t, url, locale?) {
    const rememberNodes = (page) =>
      page.evaluateOnNewDocument(() => {
        const remember = () => (window.prerendered = [...document.querySelectorAll("#app *")]);
        document.addEventListener("readystatechange", remember, { once: true });
      });
    const page = await openViewer(t, url, rememberNodes, locale);
    const { count, lost } = await page.evaluate(() => ({
      count: prerendered.length,
      lost: prerendered.filter((element) => !element.isConnected).map((element) => element.outerHTML),
    }));
    assert.ok(count > 100);
    assert.deepEqual(lost, []);
    assert.equal((await page.$$(".viewer, h1, [role=tree]")).length, 3);
    assert.deepEqual(page.errors, []);
    return page;
  }

  it("shows the overview with scripts off", async (t) => {
    const page = await newPage(t);
    await page.setJavaScriptEnabled(false);
    await page.goto(site.url);
    await expectSumsOf(page, SAMPLE);
  });

  it("is adopted on a deep link", async (t) => {
    const row = SAMPLE.at(-1);
    const page = await adopt(t, `${site.url}#/2026-09-20/${encodeURIComponent(row.DeviceId)}`);
    await expectSumsOf(page, [row]);
    await expectTexts(page, "[aria-selected=true], h1", [row.DeviceId, row.DeviceId]);
    assert.equal(await page.$("[data-source], [data-days]"), null);
  });

  it("is adopted in another locale", async (t) => {
    const page = await adopt(t, site.url, "de-DE");
    await expectTexts(page, "[data-range] time", ["06.06.2026", "20.09.2026"]);
    assert.match((await textsOf(page, "[data-total]"))[0], /^\d\.\d{3},\d km$/);
  });

  it("is adopted with the rows that a server has put in", async (t) => {
    const rows = SAMPLE.map((row) => ({ ...row, DistanceOnBike: 0 }));
    const page = await adopt(t, withConfig("swapped", { rows, name: "Walkers" }));
    await expectSumsOf(page, rows);
    await expectTexts(page, '[data-source="Walkers"] [data-total="DistanceOnBike"]', ["0 km"]);
  });

  it("veils its figures while other data is on its way", async (t) => {
    const page = await newPage(t);
    await page.evaluateOnNewDocument(() => (window.fetch = () => new Promise(() => {})));
    await page.goto(withConfig("slow", { url: "other.json" }));
    await page.waitForSelector("#app[aria-busy=true]");
    await page.goto(site.url);
    assert.equal(await page.$("#app[aria-busy]"), null);
  });

  it("gives way to a message when the data is empty, missing or garbled", async (t) => {
    const page = await newPage(t);
    const cases = [
      [withConfig("empty", { rows: [] }), "No data yet"],
      [withConfig("missing", { url: "gone.json" }), "gone.json answered with status 404"],
      [withConfig("garbled", "{ rows"), "config is not valid JSON"],
    ];
    for (const [url, message] of cases) {
      await page.goto(url);
      await shows(page, message);
      assert.equal(await page.$("[data-source]"), null);
    }
  });
});

it("is embedded twice, and leaves its host alone", async (t) => {
  const root = copyOfApp();
  await bivy(root, "build", "--single");
  const host = `<style>.tiles li, .segments { visibility: hidden } time { display: none }</style>
    <h1>Host</h1><div id="a"></div><div id="b"></div><script src="app.min.js"></script>
    <script>
      const rows = (Steps) => [{ Date: new Date(2026, 6, 13), Steps }, { Date: "14.07.2026", Steps: 1 }];
      window.first = Bivy.App({ container: "#a", rows: rows(10) });
      window.atFirst = a.textContent;
      Bivy.App({ container: b, rows: rows(20), columns: { steps: { unit: "paces" } } });
    </script>`;
  const site = await serveStatic(write(path.join(root, "dist"), { "host.html": pageWith(host) }));
  t.after(site.close);
  const page = await openViewer(t, `${site.url}host.html`, (page) =>
    page.emulateTimezone("Pacific/Auckland"),
  );

  assert.match(await page.evaluate(() => atFirst), /Loading…/);
  await click(page, "#a [role=treeitem]", "Mon, Jul 13, 2026");
  await page.click('#b [aria-label="Dark theme"]');
  await expectTexts(page, "[data-total]", ["10", "21 paces"]);
  await shows(page, "21 paces");
  await shows(page, "Jul 14, 2026");
  const state = await page.evaluate(() => ({
    page: [
      document.title,
      location.hash,
      document.documentElement.getAttributeNames(),
      getComputedStyle(document.body).margin,
    ],
    schemes: [a, b].map((container) => getComputedStyle(container).colorScheme),
  }));
  assert.deepEqual(state, { page: ["Test", "", ["lang"], "8px"], schemes: ["light dark", "dark"] });

  await page.evaluate(() => first.unmount());
  await expectTexts(page, "#a", [""]);
  assert.deepEqual(page.errors, []);
});

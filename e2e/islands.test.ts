import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, before, describe, test } from "node:test";
import { HOME, pageWith, project, WAYS } from "../scripts/testing/scratch.ts";
import { eventually, newPage, resultOf, shows } from "./support/browser.ts";

const PAGE = "examples/islands/index.html";

/** The example and the library alone, without the rest of the app. */
function example() {
  const manifest = { type: "module", bivy: { pages: [PAGE] } };
  const root = project({ "package.json": manifest, "index.html": pageWith() }, ["preact", "htm"]);
  for (const name of ["examples/islands", "src/lib/islands", "src/lib/islands.ts"]) {
    fs.cpSync(path.join(HOME, name), path.join(root, name), { recursive: true });
  }
  return root;
}

const stateOf = (page, name) =>
  page.$eval(`[data-island=${name}]`, (host) => host.dataset.islandState ?? "asleep");
const isOpen = (page) => page.$eval("nav ul", (list) => !list.hidden);
const becomes = (read, expected) => eventually(async () => assert.equal(await read(), expected));

/** Whether any script that the page has fetched is Preact, under whatever name. */
async function hasPreact(page) {
  const scripts = page.requests.filter((url) => /\.[jt]s$/.test(new URL(url).pathname));
  const texts = await Promise.all(scripts.map(async (url) => (await fetch(url)).text()));
  return texts.some((text) => text.includes("getDerivedStateFromProps"));
}

for (const [way, serve] of Object.entries(WAYS)) {
  describe(`the islands example on ${way}`, () => {
    let site;
    before(async () => (site = await serve(example())));
    after(() => site?.close());

    /** Opens the page and waits for startIslands, whose last step is to watch the second island. */
    async function openStarted(t) {
      const page = await newPage(t);
      await page.evaluateOnNewDocument(() => {
        const { observe } = IntersectionObserver.prototype;
        IntersectionObserver.prototype.observe = function (element) {
          window.result = "started";
          observe.call(this, element);
        };
      });
      await page.goto(site.url + PAGE);
      await resultOf(page);
      return page;
    }

    test("loads Preact at the first click, which opens the menu", async (t) => {
      const page = await openStarted(t);
      assert.equal(await hasPreact(page), false);
      const button = await page.$("nav button");

      await button.click();
      await becomes(() => isOpen(page), true);
      assert.equal(await hasPreact(page), true);
      assert.ok(await button.evaluate((node) => node === document.activeElement));
      await page.keyboard.press("Escape");
      await becomes(() => isOpen(page), false);
      assert.equal(await stateOf(page, "order"), "asleep");

      await page.$eval("#order", (section) => section.scrollIntoView());
      await becomes(() => stateOf(page, "order"), "awake");
      await page.focus("input");
      await page.keyboard.press("ArrowUp");
      await shows(page, "€24");
      await shows(page, "The </script> Tag");
      assert.deepEqual(page.errors, []);
    });

    test("a click survives hydration between press and release", async (t) => {
      const page = await openStarted(t);
      await page.hover("nav button");
      await page.mouse.down();
      await becomes(() => stateOf(page, "menu"), "awake");
      await page.mouse.up();
      await becomes(() => isOpen(page), true);
    });
  });
}

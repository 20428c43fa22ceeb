// Keyboard, themes, small screens, and large files. This file runs in Firefox too.
import assert from "node:assert/strict";
import { after, before, it } from "node:test";
import { copyOfApp, HOME, read, WAYS } from "../../scripts/testing/scratch.ts";
import { eventually, isFirefox, shows } from "../support/browser.ts";
import {
  click,
  expectSumsOf,
  expectTexts,
  expectTotals,
  openViewer,
  pick,
  SAMPLE,
  whenReady,
} from "./driver.ts";

let site;
let refused;
before(async () => (site = await WAYS["dist/"](copyOfApp(), { refuse: (path) => refused?.test(path) })));
after(() => site.close());

const expectFocus = (page, label) => expectTexts(page, "[role=treeitem]:focus", [label]);
const background = (page) => page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor);

async function expectNoViolations(page) {
  if (!(await page.evaluate(() => "axe" in window)))
    await page.evaluate(read(HOME, "node_modules/axe-core/axe.min.js"));
  const { violations } = await page.evaluate(() => axe.run({ preload: false }));
  assert.deepEqual(
    violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
    [],
  );
}

it("is used by keyboard as the tree pattern says", async (t) => {
  const page = await openViewer(t, site.url);
  await page.focus("input[type=search]");
  const steps = [
    ["Tab", "Overview"],
    ["End", "June 2026"],
    ["ArrowRight", "June 2026"],
    ["ArrowRight", "Tue, Jun 30"],
    ["ArrowLeft", "June 2026"],
    ["ArrowLeft", "June 2026"],
    ["a", "August 2026"],
    ["ArrowDown", "July 2026"],
    ["Enter", "July 2026"],
  ];
  for (const [key, label] of steps) {
    await page.keyboard.press(key);
    await expectFocus(page, label);
  }
  await expectSumsOf(
    page,
    SAMPLE.filter((row) => row.DateOfCalculation.startsWith("2026-07")),
  );
  await expectTexts(page, "[aria-expanded=true]", ["September 2026", "July 2026"]);
  await page.keyboard.press("Tab");
  await page.waitForSelector('[aria-label="Figure for On bike"]:focus');
});

for (const theme of ["light", "dark"]) {
  it(`has no violation that axe finds in the ${theme} theme`, async (t) => {
    const page = await openViewer(t, `${site.url}#/2026-09-20`);
    await page.click(`[aria-label^="${theme}" i]`);
    await expectNoViolations(page);
    await pick(page, "odd.csv", "Date,A\n2026-07-13,1\n2026-07-14,x\n2026-07-15,1\n,2\n,3");
    await shows(page, "2 rows were skipped");
    await expectNoViolations(page);
    await pick(page, "empty.csv", "");
    await shows(page, "The file is empty");
    await page.setViewport({ width: 360, height: 700 });
    await expectNoViolations(page);
    await click(page, "button", "Columns");
    await page.waitForSelector("dialog[open]");
    await expectNoViolations(page);
  });
}

const emulating = { skip: isFirefox && "Puppeteer cannot set Firefox's colour scheme." };
it(
  "follows the system's theme until one is chosen, and has that before the app loads",
  emulating,
  async (t) => {
    const page = await openViewer(t, site.url);
    const light = await background(page);
    await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value: "dark" }]);
    assert.notEqual(await background(page), light);
    await page.click('[aria-label="Light theme"]');
    await eventually(async () => assert.equal(await background(page), light));

    await page.setRequestInterception(true);
    page.on("request", (request) =>
      request.resourceType() === "script" ? request.abort() : request.continue(),
    );
    await page.reload();
    assert.equal(await background(page), light);
  },
);

it("folds the tree away on a phone, and fits its width", async (t) => {
  const page = await openViewer(t, site.url, (page) => page.setViewport({ width: 360, height: 700 }));
  await pick(
    page,
    `${"long".repeat(30)}.csv`,
    `Date,${"Wide".repeat(30)}\n2026-07-13,123456789012345\n2026-07-14,1`,
  );
  await page.waitForSelector('[data-source^="long"]');
  await page.waitForSelector("[role=tree]", { hidden: true });
  await click(page, "button", "Browse days");
  await click(page, "[role=treeitem]", "Tue, Jul 14, 2026");
  await page.waitForSelector("[role=tree]", { hidden: true });
  await expectTexts(page, "h1", ["Tuesday, July 14, 2026"]);
  assert.equal(await page.$eval("html", (root) => root.scrollWidth - root.clientWidth), 0);
});

it("keeps a long total on one line, in narrow and wide fonts", async (t) => {
  const page = await openViewer(t, site.url);
  await page.setViewport({ width: 360, height: 740 });
  await pick(page, "volume.csv", "Date,Volume\n2026-07-13,15950099260000");
  await expectTexts(page, "[data-total]", ["15,950,099,260,000"]);
  for (const font of ["system-ui", "Arial", "Verdana, DejaVu Sans", "monospace"]) {
    const lines = await page.$eval(
      "[data-total]",
      (data, fontFamily) => {
        data.style.fontFamily = fontFamily;
        const range = document.createRange();
        range.selectNodeContents(data);
        return range.getClientRects().length;
      },
      font,
    );
    assert.equal(lines, 1, font);
  }
});

it("takes a dropped file, keeps its days in any time zone, and lets the columns be changed", async (t) => {
  const page = await openViewer(t, `${site.url}#/2026-09-20`, (page) =>
    page.emulateTimezone("Pacific/Honolulu"),
  );
  await page.$eval(".viewer", (viewer) => {
    const dataTransfer = new DataTransfer();
    const text =
      "Ordered,Paid,Shop,Till no,Sum\n2026-07-13T00:10+13:00,2026-08-01,A,1,5\n2026-07-14,2026-08-01,A,2,6";
    dataTransfer.items.add(new File([text], "orders.csv"));
    viewer.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  });
  await expectTexts(page, "[data-source] time", ["Jul 13, 2026", "Jul 14, 2026"]);

  await click(page, "button", "Columns");
  await page.waitForSelector("dialog[open]");
  const [date, group] = await page.$$("dialog select");
  await date.select("Paid");
  await group.select("Shop");
  await click(page, "dialog label", "Till no");
  await click(page, "button", "Apply");
  await expectTotals(page, { "Till no": 3, Sum: 11 });
  await click(page, "[role=treeitem]", "Sat, Aug 1, 2026");
  await expectTexts(page, '[aria-level="2"]', ["A"]);
});

it("shows the figure that suits each column, and lets the user choose another", async (t) => {
  const page = await openViewer(t, site.url);
  const rows = ["2026-07-14,7,60,01:12:45,5,120/80", "2026-07-13,8,70,25:00:00,9,118/76"];
  await pick(page, "log.csv", `Date,Run ID,Pulse,Time,Balance,BP\n${rows.join("\n")}`);
  await expectTexts(page, ".combine :checked, [data-figure]", ["65", "Mean", "26:12:45", "Sum", "5", "Last"]);
  await expectTotals(page, { Pulse: 130, Time: 94_365, Balance: 14 });
  await shows(page, '"Run ID" is left out: it holds identifiers.');
  await expectTexts(page, "[role=alert]", ['1 column was left out. In "BP", "120/80" is not a number.']);

  await click(page, "button", "Columns");
  await (await page.waitForSelector('[aria-label="Combine Pulse by"]')).select("min");
  await click(page, "button", "Apply");
  await expectTexts(page, '[data-figure=Pulse][data-combine=min][value="60"]', ["60"]);
  await expectTexts(page, ".readout", ["Lowest on Jul 14, 2026: 60"]);
  await expectTexts(page, ":focus", ["Columns"]);
});

it("takes a correction on the tile, keeps the view, and remembers it for the next file", async (t) => {
  const page = await openViewer(t, site.url);
  t.after(() => page.evaluate(() => localStorage.clear()).catch(() => {}));
  const log = (value) => `Date,Foo,Duration\n2026-07-13,${value},1:30\n2026-07-14,2,2:00\n2026-08-01,1,1:00`;
  await pick(page, "a.csv", log(9));
  await expectTexts(page, ".combine small", ["guessed", "guessed"]);
  await page.type("input[type=search]", "july");
  await expectTexts(page, ".found", ["2 days match"]);
  await click(page, "[role=treeitem]", "Mon, Jul 13, 2026");
  await page.select('[aria-label^="Figure for Foo"]', "max");
  await expectTexts(page, ".combine small", ["guessed"]);
  await page.select('[aria-label^="What 1:30"]', "60");
  await expectTexts(page, ".combine small", []);
  await expectTexts(page, "h1, .found, [data-figure]", [
    "2 days match",
    "Monday, July 13, 2026",
    "9",
    "1:30",
  ]);

  await page.reload();
  await whenReady(page);
  await page.evaluate(() => (location.hash = ""));
  await pick(page, "b.csv", log(7));
  await expectTexts(page, "[data-figure]", ["7", "4:30"]);
});

it("keeps the selection and messages in view, and the focus near a dismissed one", async (t) => {
  const page = await openViewer(t, `${site.url}#/${SAMPLE[0].DateOfCalculation.slice(0, 10)}`, (page) =>
    page.setViewport({ width: 1200, height: 500 }),
  );
  const expectInView = (selector) =>
    eventually(async () =>
      assert.ok(await (await page.$(selector)).isIntersectingViewport({ threshold: 0.9 })),
    );
  await expectInView("[aria-selected=true]");
  await page.type("input[type=search]", "x");
  await page.waitForSelector("[aria-selected=true]", { hidden: true });
  await page.keyboard.press("Backspace");
  await expectInView("[aria-selected=true]");

  await page.evaluate(() => scrollTo(0, 1000));
  await pick(page, "empty.csv", "");
  await expectInView(".notice");
  await page.click(".dismiss");
  await page.waitForSelector("h1:focus");

  await page.evaluate(() => scrollTo(0, 1000));
  await pick(page, "asks.csv", "Date,Km\n01/02/2026,5\n03/02/2026,x\n04/02/2026,7");
  await click(page, "dialog button", "Day first: 1 February 2026");
  await expectInView(".notice");
});

it("puts the focus back after Cancel", async (t) => {
  const page = await openViewer(t, site.url);
  for (const cancel of [() => click(page, "dialog button", "Cancel"), () => page.keyboard.press("Escape")]) {
    await click(page, "button", "Columns");
    await page.waitForSelector("dialog[open]");
    await cancel();
    await expectTexts(page, ":focus", ["Columns"]);
  }
  await page.focus("input[type=file]");
  await pick(page, "unclear.csv", "Date,A\n01/02/2026,1");
  await click(page, "dialog button", "Cancel");
  await page.waitForSelector("input[type=file]:focus");
});

it("names a script that does not arrive, and tries it again", async (t) => {
  const page = await openViewer(t, site.url);
  refused = /papaparse|uPlot\.iife/;
  t.after(() => (refused = undefined));
  await page.setCacheEnabled(false);
  await page.reload();
  await shows(page, "The chart did not load");
  await pick(page, "steps.csv", "Date,Steps\n2026-07-13,5");
  await shows(page, "papaparse");

  refused = undefined;
  await pick(page, "steps.csv", "Date,Steps\n2026-07-13,5");
  await expectTotals(page, { Steps: 5 });
  await whenReady(page);
});

it("follows a link into a user's file once that file is open", async (t) => {
  const page = await openViewer(t, site.url);
  await page.evaluate(() => (location.hash = "#/2020-01-02/~2E~2E"));
  await shows(page, "open that file again");
  await pick(page, "own.csv", "Date,Name,A\n2020-01-02,..,1\n2020-01-02,b,2");
  await expectTexts(page, "h1", [".."]);
  await whenReady(page);
});

it("opens a large file that can be cancelled, and renders only the rows in view", async (t) => {
  const page = await openViewer(t, site.url);
  const rows = Array.from(
    { length: 100_000 },
    (_, row) => `2026-07-${10 + (row % 2)},device ${row % 5001},1`,
  );
  const large = `Date,Device,Steps\n${rows.join("\n")}`;
  const cancelled = await page.evaluateHandle(() => ({
    at: new Promise((resolve) => {
      const watcher = new MutationObserver(() => {
        const share = document.querySelector("progress")?.value;
        if (!share) return;
        watcher.disconnect();
        document.querySelector(".progress button").focus();
        document.activeElement.click();
        resolve(share);
      });
      watcher.observe(document.body, { subtree: true, attributes: true, childList: true });
    }),
  }));
  await page.focus("input[type=file]");
  await pick(page, "large.csv", large);
  assert.ok((await cancelled.evaluate(({ at }) => at)) < 1);
  await page.waitForSelector("progress", { hidden: true });
  await page.waitForSelector("input[type=file]:focus");
  await expectSumsOf(page, SAMPLE);

  await pick(page, "large.csv", large);
  await expectTotals(page, { Steps: 100_000 });
  await click(page, "[role=treeitem]", "Fri, Jul 10, 2026");
  await page.keyboard.press("End");
  await expectFocus(page, "device 5000");
  assert.ok(await (await page.$("[role=treeitem]:focus")).isIntersectingViewport());
  await page.$eval("[role=tree]", (tree) => (tree.scrollTop = tree.scrollHeight / 2));
  await click(page, "[role=treeitem]", "device 2505");
  await page.setViewport({ width: 1280, height: 2000 });
  const isFilled = (tree) => {
    const { left, top, bottom } = tree.getBoundingClientRect();
    const hasRowAt = (y) => document.elementFromPoint(left + 50, y)?.closest("[role=treeitem]");
    return bottom - top > 1500 && [top + 5, bottom - 5].every(hasRowAt);
  };
  await eventually(async () => assert.ok(await page.$eval("[role=tree]", isFilled)));
  await expectTotals(page, { Steps: 10 });
  assert.ok((await page.$$eval("*", (all) => all.length)) < 1000);
});

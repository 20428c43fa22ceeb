// What a user does with the viewer, and what they see.
import assert from "node:assert/strict";
import path from "node:path";
import { emptyFolder, HOME, read, write } from "../../scripts/testing/scratch.ts";
import { eventually, isFirefox, newPage } from "../support/browser.ts";

export const SAMPLE = JSON.parse(read(HOME, "data/summer-2026.json"));

export const sumOf = (rows, column) => rows.reduce((sum, row) => sum + row[column], 0);

/** The chart is the last thing to arrive, and is never prerendered. */
export const whenReady = (page) => page.waitForSelector("canvas");

export async function openViewer(t, url, prepare, locale = "en-US") {
  const page = await newPage(t);
  await page.setViewport({ width: 1200, height: 800 });
  if (!isFirefox) await (await page.createCDPSession()).send("Emulation.setLocaleOverride", { locale });
  await prepare?.(page);
  await page.goto(url);
  await whenReady(page);
  return page;
}

export async function pick(page, name, content) {
  const file = path.join(write(emptyFolder(), { [name]: content }), name);
  await (await page.$("input[type=file]")).uploadFile(file);
}

export const textsOf = (page, selector) =>
  page.$$eval(selector, (all) => all.map((element) => element.textContent.trim()));

export const expectTexts = (page, selector, texts) =>
  eventually(async () => assert.deepEqual(await textsOf(page, selector), texts));

export async function click(page, selector, text) {
  const index = await eventually(async () => {
    const texts = await textsOf(page, selector);
    assert.ok(texts.includes(text), `Wanted "${text}" among ${texts}`);
    return texts.indexOf(text);
  });
  await (await page.$$(selector))[index].click();
}

/** Waits for the totals, by header, to the nearest thousandth. */
export function expectTotals(page, totals) {
  const rounded = (pairs) =>
    Object.fromEntries(pairs.map(([name, value]) => [name, Number(value).toFixed(3)]));
  return eventually(async () => {
    const seen = await page.$$eval("[data-total]", (all) =>
      all.map((data) => [data.dataset.total, data.value]),
    );
    assert.deepEqual(rounded(seen), rounded(Object.entries(totals)));
  });
}

export function expectSumsOf(page, rows) {
  const columns = ["DistanceOnBike", "DistanceOnFoot", "MetersOfHeight"];
  return expectTotals(page, Object.fromEntries(columns.map((column) => [column, sumOf(rows, column)])));
}

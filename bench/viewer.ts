// The viewer on large files, as dist/ runs it, against Papa Parse alone on the same files in the same browser.
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Browser, Page } from "puppeteer-core";
import { copyOfApp, emptyFolder, HOME, WAYS } from "../scripts/testing/scratch.ts";
import { withBrowser } from "./measure.ts";
import { median, type Row } from "./report.ts";

const SIZES = [100_000, 1_000_000];
const RUNS = 9;

interface Figures {
  open: number;
  longestTask: number;
  heap: number;
  elements: number;
  select: number;
  filter: number;
}

export default async function measureViewer(): Promise<Row[]> {
  const site = await WAYS["dist/"](copyOfApp(), undefined);
  const rows: Row[] = [];
  await withBrowser(async (browser) => {
    for (const size of SIZES) rows.push(...(await measureSize(browser, site.url, size)));
  }, "--enable-precise-memory-info").finally(site.close);
  return rows;
}

async function measureSize(browser: Browser, url: string, size: number): Promise<Row[]> {
  const file = writeCsv(size);
  const ours: Figures[] = [];
  const theirs: number[] = [];
  for (let run = 0; run < RUNS; run++) {
    ours.push(await inPage(browser, url, (page) => timeViewer(page, file)));
    theirs.push(await inPage(browser, url, (page) => timePapa(page, file)));
  }
  const row = (what: string, figure: keyof Figures, unit: string): Row => ({
    work: `viewer, ${size.toLocaleString("en")} rows: ${what}`,
    unit,
    bivy: median(ours.map((figures) => figures[figure])),
  });
  return [
    {
      ...row("open", "open", "ms"),
      peer: "Papa Parse",
      theirs: median(theirs),
      target: size < 1e6 ? 2 : 1.3,
    },
    { ...row("longest task", "longestTask", "ms"), limit: 100 },
    { ...row("peak heap", "heap", "MB"), limit: 500 },
    { ...row("most elements", "elements", ""), limit: 3000 },
    { ...row("slowest selection", "select", "ms"), limit: 50 },
    { ...row("slowest filter", "filter", "ms"), limit: 50 },
  ];
}

/** The resort's rows for 500 devices, about 60 bytes each. */
function writeCsv(size: number): string {
  const lines = ["Id,DistanceOnFoot,DistanceOnBike,MetersOfHeight,DateOfCalculation,DeviceId"];
  for (let row = 0; row < size; row++) {
    const day = new Date(Date.UTC(2020, 0, 1 + Math.floor(row / 500))).toISOString().slice(0, 19);
    const amounts = [(row * 7919) % 2e6, (row * 104_729) % 6e6, (row * 613) % 2e5].map(
      (amount) => amount / 100,
    );
    lines.push(`${row},${amounts.join()},${day},dev-${(row * 37) % 500}`);
  }
  const file = path.join(emptyFolder(), "large.csv");
  fs.writeFileSync(file, lines.join("\n"));
  return file;
}

async function inPage<T>(browser: Browser, url: string, work: (page: Page) => Promise<T>): Promise<T> {
  const context = await browser.createBrowserContext();
  const page = await context.newPage();
  await page.setViewport({ width: 1280, height: 800 });
  await page.goto(url);
  await page.waitForSelector("canvas");
  // The browser is still busy with the new profile, and with closing the last.
  await sleep(500);
  return work(page).finally(() => context.close());
}

/** Papa Parse at its quickest: already loaded, with no header, no types and no use made of the rows. */
async function timePapa(page: Page, file: string): Promise<number> {
  await page.evaluate(fs.readFileSync(path.join(HOME, "node_modules/papaparse/papaparse.min.js"), "utf8"));
  await page.evaluate(() =>
    document.body.replaceChildren(Object.assign(document.createElement("input"), { type: "file" })),
  );
  await (await page.$("input"))!.uploadFile(file);
  return page.evaluate(async () => {
    const { Papa } = window as unknown as { Papa: typeof import("papaparse") };
    const start = performance.now();
    await new Promise((complete) =>
      Papa.parse(document.querySelector("input")!.files![0]!, { chunk() {}, complete }),
    );
    return performance.now() - start;
  });
}

async function timeViewer(page: Page, file: string): Promise<Figures> {
  const watching = await page.evaluateHandle(() => ({
    opened: new Promise<Pick<Figures, "open" | "longestTask" | "heap">>((resolve) => {
      const { port1, port2 } = new MessageChannel();
      let [start, last, longestTask, heap] = [0, 0, 0, 0];
      // Messages get through only between tasks, so the longest wait for one is the longest task.
      port1.onmessage = () => {
        const now = performance.now();
        longestTask = Math.max(longestTask, now - last);
        heap = Math.max(
          heap,
          (performance as unknown as { memory: { usedJSHeapSize: number } }).memory.usedJSHeapSize,
        );
        last = now;
        if (!document.querySelector('[data-source="large.csv"]')) setTimeout(() => port2.postMessage(0), 4);
        else resolve({ open: now - start, longestTask, heap: heap / 1e6 });
      };
      addEventListener("change", () => port2.postMessage((start = last = performance.now())), true);
    }),
  }));
  await (await page.$("input[type=file]" as "input"))!.uploadFile(file);
  const opening = await watching.evaluate(({ opened }) => opened);
  return { ...opening, ...(await page.evaluate(timeAnswers)) };
}

/** Runs in the page: from a click or a keystroke until the new view is laid out. */
async function timeAnswers(): Promise<Pick<Figures, "select" | "filter" | "elements">> {
  const figures = { select: 0, filter: 0, elements: 0 };
  async function time(figure: "select" | "filter", act: () => void): Promise<void> {
    await new Promise((settled) => setTimeout(settled, 150));
    const start = performance.now();
    act();
    // Preact renders in a microtask, and asking for a size forces the layout.
    await new Promise<void>(queueMicrotask);
    document.body.getBoundingClientRect();
    figures[figure] = Math.max(figures[figure], performance.now() - start);
    figures.elements = Math.max(figures.elements, document.querySelectorAll("*").length);
  }

  // A year or month, and so on down to a device.
  for (let level = 1; ; level++) {
    const row = document.querySelector<HTMLElement>(`[aria-level="${level}"][aria-posinset="2"]`);
    if (!row) break;
    await time("select", () => row.click());
  }

  const box = document.querySelector<HTMLInputElement>("input[type=search]")!;
  // As for a user, the focus fetches the filter's code before the first key.
  box.dispatchEvent(new Event("focus"));
  for (const value of ["d", "dev-4", "dev-499", "march", "no such thing", ""]) {
    await time("filter", () => Object.assign(box, { value }).dispatchEvent(new Event("input")));
  }
  return figures;
}

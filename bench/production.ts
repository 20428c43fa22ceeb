import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { type Browser, PredefinedNetworkConditions } from "puppeteer-core";
import { readPage } from "../scripts/project/page.ts";
import { CLI, read, write } from "../scripts/testing/scratch.ts";
import { serveStatic } from "../scripts/testing/static-server.ts";
import { inTurn, node, timeOf, withBrowser } from "./measure.ts";
import { bivyApp, viteApp, viteIn } from "./peers.ts";
import type { Row } from "./report.ts";

export default async function benchProduction(peers: string): Promise<Row[]> {
  const [ours, vite] = [bivyApp(), viteApp()];
  const plain = write(bivyApp(), {
    "index.html": read(ours, "index.html").replace(/ data-prerender=".*?"/, ""),
  });
  const builder = (root: string, tool: string) => (): Promise<number> =>
    timeOf(() => node(root, tool, "build"));
  const [time, plainTime, viteTime] = await inTurn(
    11,
    builder(ours, CLI),
    builder(plain, CLI),
    builder(vite, viteIn(peers)),
  );
  const peer = "Vite's build";
  const rows: Row[] = [
    { work: "build:prod", unit: "ms", bivy: time, peer: "vite build", theirs: viteTime, target: 1 },
    {
      work: "the same, with nothing to prerender",
      unit: "ms",
      bivy: plainTime,
      peer: "vite build",
      theirs: viteTime,
    },
    {
      work: "scripts before first use, gzipped",
      unit: "B",
      bivy: startBytes(ours),
      peer,
      theirs: startBytes(vite),
      target: 1,
      limit: 20_000,
    },
  ];

  const [one, other] = await Promise.all(
    [ours, vite].map((root) => serveStatic(path.join(root, "dist"), { gzip: true })),
  );
  await withBrowser(async (browser) => {
    for (const [moment, target] of [
      ["content", 0.5],
      ["response", 1],
    ] as const) {
      const [bivy, theirs] = await inTurn(
        5,
        () => slowVisit(browser, one!.url, moment),
        () => slowVisit(browser, other!.url, moment),
      );
      rows.push({ work: `first ${moment}, slow phone`, unit: "ms", bivy, peer, theirs, target });
    }
  });
  for (const site of [one, other]) site!.close();
  return rows;
}

/** The page's module script and all that it preloads. */
function startBytes(root: string): number {
  const { elements } = readPage(path.join(root, "dist/index.html"), "index.html");
  const urls = elements.flatMap(({ attributes: { type, rel, src, href } }) =>
    type === "module" ? src! : rel === "modulepreload" ? href! : [],
  );
  return [...new Set(urls)].reduce(
    (sum, url) => sum + gzipSync(fs.readFileSync(path.join(root, "dist", url))).length,
    0,
  );
}

// Both are read once a frame is painted. The overview responds when Preact has taken over its elements.
const WATCHER = `requestAnimationFrame(function look() {
  const note = (moment) => setTimeout(() => (window[moment] ??= performance.now()));
  if (document.querySelector("[data-source]")) note("contentAt");
  if (document.querySelector("[data-source]") && Object.keys(document.querySelector("#app")).length > 0) note("responseAt");
  else requestAnimationFrame(look);
})`;

async function slowVisit(browser: Browser, url: string, moment: string): Promise<number> {
  const context = await browser.createBrowserContext();
  const page = await context.newPage();
  await page.emulateCPUThrottling(6);
  await page.emulateNetworkConditions(PredefinedNetworkConditions["Slow 4G"]);
  await page.evaluateOnNewDocument(WATCHER);
  await page.goto(url);
  const time = await (await page.waitForFunction(`window.${moment}At`, { polling: 200 })).jsonValue();
  await context.close();
  return time as number;
}

import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { type Browser, PredefinedNetworkConditions } from "puppeteer-core";
import { readPage } from "../scripts/pages/page.ts";
import { CLI, read, write } from "../scripts/testing/scratch.ts";
import { serveStatic } from "../scripts/testing/static-server.ts";
import { inTurn, node, timeOf, withBrowser } from "./measure.ts";
import { bivyApp, viteApp, viteIn } from "./peers.ts";
import type { Row } from "./report.ts";

const PEER = "Vite's build";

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
      peer: PEER,
      theirs: startBytes(vite),
      target: 1,
      limit: 20_000,
    },
  ];

  return [...rows, ...(await withBrowser((browser) => visits(browser, [ours, plain, vite])))];
}

async function visits(browser: Browser, roots: string[]): Promise<Row[]> {
  const sites = await Promise.all(roots.map((root) => serveStatic(path.join(root, "dist"), { gzip: true })));
  const [ours, plain, vite] = sites.map((site) => (figure: Figure) => slowVisit(browser, site.url, figure));
  const bytes = { unit: "B", peer: PEER, theirs: await vite!("bytes") };
  const rows: Row[] = [
    { ...bytes, work: "all files before first use, gzipped", bivy: await ours!("bytes"), target: 1 },
    { ...bytes, work: "the same, with nothing to prerender", bivy: await plain!("bytes") },
  ];
  for (const [moment, target] of [
    ["content", 0.5],
    ["response", 1],
  ] as const) {
    const [bivy, theirs] = await inTurn(
      5,
      () => ours!(`${moment}At`),
      () => vite!(`${moment}At`),
    );
    rows.push({ work: `first ${moment}, slow phone`, unit: "ms", bivy, peer: PEER, theirs, target });
  }
  for (const site of sites) site.close();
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

type Figure = "bytes" | "contentAt" | "responseAt";

// The times are read once a frame is painted. The overview responds when Preact has taken over its elements.
const WATCHER = `requestAnimationFrame(function look() {
  const note = (moment) => setTimeout(() => (window[moment] ??= performance.now()));
  if (document.querySelector("[data-source]")) note("contentAt");
  if (document.querySelector("[data-source]") && Object.keys(document.querySelector("#app")).length > 0) {
    note("responseAt");
    window.bytes = performance.getEntries().reduce((sum, file) => sum + (file.encodedBodySize ?? 0), 0);
  } else requestAnimationFrame(look);
})`;

async function slowVisit(browser: Browser, url: string, figure: Figure): Promise<number> {
  const context = await browser.createBrowserContext();
  const page = await context.newPage();
  await page.emulateCPUThrottling(6);
  await page.emulateNetworkConditions(PredefinedNetworkConditions["Slow 4G"]);
  await page.evaluateOnNewDocument(WATCHER);
  await page.goto(url);
  const value = await (await page.waitForFunction(`window.${figure}`, { polling: 200 })).jsonValue();
  await context.close();
  return value as number;
}

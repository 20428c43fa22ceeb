import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Browser, Page } from "puppeteer-core";
import { listFiles } from "../scripts/base/files.ts";
import { stripTypes } from "../scripts/strip/strip.ts";
import { bivy, CLI, launch, read, write } from "../scripts/testing/scratch.ts";
import { serveStatic } from "../scripts/testing/static-server.ts";
import { inTurn, withBrowser } from "./measure.ts";
import { bivyApp, viteApp, viteIn } from "./peers.ts";
import type { Row } from "./report.ts";

export interface Tool {
  root: string;
  args: string[];
}

export default function benchDevelopment(peers: string): Promise<Row[]> {
  const ours = { root: bivyApp(), args: [CLI, "serve", "--port", "0"] };
  const vite = { root: viteApp(), args: [viteIn(peers), "--host", "127.0.0.1"] };
  return withBrowser(async (browser) => {
    const [start, viteStart] = await inTurn(
      7,
      () => timeStart(browser, ours),
      () => timeStart(browser, vite),
    );
    return [
      {
        work: "npm start to first view",
        unit: "ms",
        bivy: start,
        peer: "Vite",
        theirs: viteStart,
        target: 1,
      },
      await staticReload(browser),
    ];
  });
}

/** A page in a new profile, which notes in `window.shownAt` when the overview appears. */
async function newPage(browser: Browser): Promise<Page> {
  const page = await (await browser.createBrowserContext()).newPage();
  await page.evaluateOnNewDocument(`new MutationObserver(() => document.querySelector("[data-source]") && (window.shownAt ??= performance.now()))
    .observe(document, { childList: true, subtree: true })`);
  return page;
}

/** Starts a tool's server, and waits for the first view. */
export async function begin(
  page: Page,
  { root, args }: Tool,
): Promise<{ page: Page; stop(): Promise<unknown> }> {
  const server = launch(root, process.execPath, args, { NO_COLOR: "1" });
  while (!/http:\S+\s/.test(server.output)) await once(server.stdout, "data");
  await page.goto(/http:\S+/.exec(server.output)![0]);
  await page.waitForSelector("[data-source]");
  return {
    page,
    stop: () =>
      page
        .browserContext()
        .close()
        .then(() => (server.kill(), once(server, "close"))),
  };
}

async function timeStart(browser: Browser, tool: Tool): Promise<number> {
  const page = await newPage(browser);
  const start = Date.now();
  const { stop } = await begin(page, tool);
  const shown = (await page.evaluate("performance.timeOrigin + shownAt")) as number;
  await page.waitForSelector("canvas");
  await stop();
  return shown - start;
}

async function staticReload(browser: Browser): Promise<Row> {
  const [typed, stripped] = [bivyApp(), bivyApp()];
  for (const root of [typed, stripped]) await bivy(root, "copy-deps");
  for (const file of listFiles(path.join(stripped, "src")).filter((name) => name.endsWith(".ts"))) {
    fs.writeFileSync(
      file.replace(/ts$/, "js"),
      stripTypes(fs.readFileSync(file, "utf8")).replaceAll('.ts"', '.js"'),
    );
  }
  write(stripped, {
    "index.html": read(stripped, "index.html").replace(
      '"text/typescript" src="src/main.ts"',
      '"module" src="src/main.js"',
    ),
  });
  await bivy(stripped, "copy-deps");

  const sites = await Promise.all([serveStatic(typed), serveStatic(stripped)]);
  const reloader = async (url: string): Promise<() => Promise<number>> => {
    const page = await newPage(browser);
    return async () => {
      await (page.url() === url ? page.reload() : page.goto(url));
      await page.waitForSelector("canvas");
      await sleep(200);
      return (await page.evaluate("shownAt")) as number;
    };
  };
  const [reload, native] = await inTurn(15, await reloader(sites[0].url), await reloader(sites[1].url));
  for (const site of sites) site.close();
  return {
    work: "reload on a static server",
    unit: "ms",
    bivy: reload,
    peer: "the modules already stripped",
    theirs: native,
    target: 2,
  };
}

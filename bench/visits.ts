// What a visitor pays for TypeScript with no build, against the same page in plain JavaScript.
import fs from "node:fs";
import path from "node:path";
import type { BrowserContext } from "puppeteer-core";
import { listFiles } from "../scripts/base/files.ts";
import { stripTypes } from "../scripts/strip/strip.ts";
import { CLI, read, write } from "../scripts/testing/scratch.ts";
import { serveStatic } from "../scripts/testing/static-server.ts";
import { inTurn, node, withBrowser } from "./measure.ts";
import { bivyApp } from "./peers.ts";
import type { Row } from "./report.ts";

const NETWORK = { latency: 150, download: 200_000, upload: 90_000 };

const VISITS = [
  { work: "a first visit with no build, slow connection", target: 1.15 },
  { work: "a repeat visit with no build, slow connection", isRepeat: true, target: 1.15 },
  // As CDNs do, which take .ts for video.
  { work: "a first visit, only JavaScript compressed", gzip: /\.js$/ },
  { work: "a first visit, all compressed", gzip: true },
];

const cacheControl = (pathname: string): string =>
  pathname.includes("/vendor/") ? "max-age=86400" : "no-cache";

export default async function benchVisits(): Promise<Row[]> {
  const roots = [bivyApp(), plainTwin(bivyApp())];
  for (const root of roots) await node(root, CLI, "copy-deps");
  // The peer runs no script of Bivy's.
  write(roots[1]!, { "index.html": read(roots[1]!, "index.html").replace(/<script [^>]*guard\.js.*/, "") });
  const deployed = new Date(Date.now() - 86_400_000);
  for (const file of roots.flatMap((root) => listFiles(root))) fs.utimesSync(file, deployed, deployed);

  return withBrowser(async (browser) => {
    const rows: Row[] = [];
    for (const { work, isRepeat, gzip, target } of VISITS) {
      const sites = await Promise.all(
        roots.map((root) => serveStatic(root, { bySecond: true, cacheControl, gzip })),
      );
      const trial = (url: string) => async (): Promise<number> => {
        const context = await browser.createBrowserContext();
        if (isRepeat) await visit(context, url, null);
        return visit(context, url, NETWORK).finally(() => context.close());
      };
      const [bivy, theirs] = await inTurn(5, trial(sites[0]!.url), trial(sites[1]!.url));
      rows.push({ work, unit: "ms", bivy, peer: "plain JavaScript", theirs, target });
      for (const site of sites) site.close();
    }
    return rows;
  });
}

/** The same app in .js files, which its page preloads and the browser runs by itself. */
function plainTwin(root: string): string {
  const renamed = (text: string): string => text.replace(/\.ts"/g, '.js"');
  for (const file of listFiles(path.join(root, "src")).filter((each) => /(?<!\.test|\.d)\.ts$/.test(each))) {
    const code = stripTypes(fs.readFileSync(file, "utf8")).replace(/(?<=\S) {2,}|^ +$/gm, " ");
    fs.writeFileSync(file.replace(/ts$/, "js"), renamed(code));
  }
  return write(root, {
    "index.html": renamed(read(root, "index.html")).replace("text/typescript", "module"),
  });
}

async function visit(context: BrowserContext, url: string, network: typeof NETWORK | null): Promise<number> {
  const page = await context.newPage();
  await page.emulateNetworkConditions(network);
  await page.evaluateOnNewDocument(`new MutationObserver(() => {
    if (document.querySelector("[data-source] data[data-total]")) window.shownAt ??= performance.now();
  }).observe(document, { subtree: true, childList: true, attributes: true })`);
  await page.goto(url);
  const time = await (await page.waitForFunction("window.shownAt", { polling: 200 })).jsonValue();
  await page.close();
  return time as number;
}

// Ways to take a measurement, shared by the benchmarks.
import { once } from "node:events";
import fs from "node:fs";
import { gzipSync } from "node:zlib";
import puppeteer, { type Browser } from "puppeteer-core";
import { BROWSER_FLAGS, findBrowser } from "../scripts/tasks/find-browser.ts";
import { launch, run } from "../scripts/testing/scratch.ts";
import { serveStatic } from "../scripts/testing/static-server.ts";
import { median } from "./report.ts";

/** The medians of several trials, taken in turn so that a busy moment hits all alike. A first round warms up. */
export async function inTurn<Trials extends (() => Promise<number>)[]>(
  rounds: number,
  ...trials: Trials
): Promise<{ [At in keyof Trials]: number }> {
  const results = trials.map((): number[] => []);
  for (let round = 0; round <= rounds; round++) {
    for (const [index, trial] of trials.entries()) results[index]!.push(await trial());
  }
  return results.map((numbers) => median(numbers.slice(1))) as { [At in keyof Trials]: number };
}

export async function timeOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Runs a Node script, which must succeed. */
export async function node(cwd: string, ...args: string[]): Promise<void> {
  const { status, output } = await run(cwd, process.execPath, args);
  if (status !== 0) throw new Error(output);
}

/** The peak memory of a Node script and its child processes together, in MB. Linux only. */
export async function memoryOf(cwd: string, ...args: string[]): Promise<number> {
  const child = launch(cwd, process.execPath, args);
  const read = (file: string): string => {
    try {
      return fs.readFileSync(`/proc/${file}`, "utf8");
    } catch {
      return ""; // The process has ended.
    }
  };
  const peaks = new Map<string, number>();
  const timer = setInterval(() => {
    for (const pid of [
      `${child.pid}`,
      ...(read(`${child.pid}/task/${child.pid}/children`).match(/\d+/g) ?? []),
    ]) {
      peaks.set(pid, Number(/VmHWM:\s+(\d+)/.exec(read(`${pid}/status`))?.[1] ?? peaks.get(pid) ?? 0));
    }
  }, 5);
  await once(child, "close");
  clearInterval(timer);
  return [...peaks.values()].reduce((sum, peak) => sum + peak, 0) / 1024;
}

export async function withBrowser<T>(work: (browser: Browser) => Promise<T>, ...flags: string[]): Promise<T> {
  const browser = await puppeteer.launch({
    executablePath: await findBrowser(),
    args: [...BROWSER_FLAGS, ...flags],
  });
  try {
    return await work(browser);
  } finally {
    await browser.close();
  }
}

/** The gzipped size of the scripts that a browser fetches for a page, until the expression `isReady` holds. */
export async function scriptBytes(folder: string, isReady: string): Promise<number> {
  const site = await serveStatic(folder);
  try {
    return await withBrowser(async (browser) => {
      const page = await browser.newPage();
      const urls = new Set<string>();
      page.on("request", (request) => urls.add(request.url()));
      await page.goto(site.url);
      await page.waitForFunction(isReady);
      const scripts = [...urls].filter((url) => /^http.*\.[jt]s$/.test(url));
      const bodies = await Promise.all(scripts.map(async (url) => (await fetch(url)).arrayBuffer()));
      return bodies.reduce((sum, body) => sum + gzipSync(body).length, 0);
    });
  } finally {
    site.close();
  }
}

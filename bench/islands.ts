// One menu toggle four ways, each bundled alike: script time at start-up and on opening, with the CPU slowed.
import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { build } from "esbuild";
import type { Browser } from "puppeteer-core";
import { HOME } from "../scripts/testing/scratch.ts";
import { withBrowser } from "./measure.ts";
import { median, type Row } from "./report.ts";

const ROUNDS = 21;
const SLOWDOWN = 6;

const PAGE = `<!doctype html><link rel="icon" href="data:,">
<nav data-island="menu" data-wake="interaction"><button aria-expanded="false">Menu</button><ul hidden><li>Home</li></ul></nav>
<script type="module" src="main.js"></script>`;

const MENU = `function Menu() {
  const [isOpen, setOpen] = useState(false);
  return h(Fragment, null,
    h("button", { "aria-expanded": isOpen, onClick: () => setOpen(!isOpen) }, "Menu"),
    h("ul", { hidden: !isOpen }, h("li", null, "Home")));
}`;
const PREACT_MENU = `import { Fragment, h } from "preact"; import { useState } from "preact/hooks"; export default ${MENU}`;

const ENTRIES = {
  island: `import { startIslands } from "./src/lib/islands.ts";
    startIslands({ menu: () => import("bench:menu") });`,
  "a bare listener": `const [button, list] = document.querySelector("nav").children;
    button.addEventListener("click", () => button.setAttribute("aria-expanded", !(list.hidden = !list.hidden)));`,
  "hydrated Preact": `import { h, hydrate } from "preact"; import Menu from "bench:menu";
    hydrate(h(Menu), document.querySelector("nav"));`,
  "hydrated React": `import { createElement as h, Fragment, useState } from "react";
    import { hydrateRoot } from "react-dom/client"; ${MENU}
    hydrateRoot(document.querySelector("nav"), h(Menu));`,
};
type Variant = keyof typeof ENTRIES;
type Times = Record<"start-up" | "opening", number>;

export default async function islands(peers: string): Promise<Row[]> {
  const variants = Object.keys(ENTRIES) as Variant[];
  const files = new Map<string, string>();
  for (const [index, variant] of variants.entries()) {
    files.set(`/${index}/`, PAGE);
    for (const { path: file, text } of await bundle(variant, peers))
      files.set(`/${index}/${path.basename(file)}`, text);
  }
  const server = http.createServer(({ url = "" }, response) => {
    response.setHeader("content-type", url.endsWith(".js") ? "text/javascript" : "text/html");
    response.end(files.get(url));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  const runs = new Map(variants.map((variant) => [variant, [] as Times[]]));
  await withBrowser(async (browser) => {
    for (let round = 0; round < ROUNDS; round++) {
      for (const [index, variant] of variants.entries())
        runs.get(variant)!.push(await measure(browser, `${origin}/${index}/`));
    }
  }).finally(() => server.close());

  return (["start-up", "opening"] as const).flatMap((phase) => {
    const timeOf = (variant: Variant) => median(runs.get(variant)!.map((times) => times[phase]));
    return variants.slice(1).map((peer) => ({
      work: `menu toggle: ${phase}`,
      unit: "ms",
      bivy: timeOf("island"),
      peer,
      theirs: timeOf(peer),
      target: phase === "start-up" && peer === "a bare listener" ? 2 : undefined,
    }));
  });
}

async function bundle(variant: Variant, peers: string): Promise<{ path: string; text: string }[]> {
  const sources: Record<string, string> = { "bench:main": ENTRIES[variant], "bench:menu": PREACT_MENU };
  const resolveDir = variant === "hydrated React" ? peers : HOME;
  const { outputFiles } = await build({
    entryPoints: { main: "bench:main" },
    bundle: true,
    splitting: true,
    minify: true,
    format: "esm",
    outdir: "unwritten",
    write: false,
    plugins: [
      {
        name: "sources",
        setup({ onResolve, onLoad }) {
          onResolve({ filter: /^bench:/ }, ({ path }) => ({ path, namespace: "bench" }));
          onLoad({ filter: /^bench:/ }, ({ path }) => ({ contents: sources[path], resolveDir }));
        },
      },
    ],
  });
  return outputFiles;
}

/** Each run has a fresh profile, so no code is cached. */
async function measure(browser: Browser, url: string): Promise<Times> {
  const context = await browser.createBrowserContext();
  const page = await context.newPage();
  await page.emulateCPUThrottling(SLOWDOWN);
  const scriptTime = async () => {
    await page.waitForNetworkIdle({ idleTime: 300 });
    return (await page.metrics()).ScriptDuration! * 1000;
  };
  await page.goto(url);
  const started = await scriptTime();
  // By coordinates, since finding the button would run scripts in the page.
  await page.mouse.click(20, 18);
  const opened = await scriptTime();
  const isOpen = await page.$eval("ul", (list) => !list.hidden);
  await context.close();
  if (!isOpen) throw new Error(`The menu at ${url} did not open.`);
  return { "start-up": started, opening: opened - started };
}

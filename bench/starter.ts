// What a newcomer waits for: the first page from a clone, and the first command of the installed package.
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import type { Browser } from "puppeteer-core";
import { runNpm } from "../scripts/bootstrap/npm.js";
import { pack } from "../scripts/starter/pack/pack.ts";
import { freshClone, packagesInstalledIn } from "../scripts/testing/repositories.ts";
import { emptyFolder, launch, write } from "../scripts/testing/scratch.ts";
import { importingPage } from "./copy-deps.ts";
import { inTurn, node, timeOf, withBrowser } from "./measure.ts";
import { installPeers, TEN_PACKAGES, viteIn } from "./peers.ts";
import type { Row } from "./report.ts";

const CREATE_VITE = "create-vite@9.4.1";

export default async function benchStarter(): Promise<Row[]> {
  const held = write(emptyFolder(), { "bivy.tgz": (await pack()).tarball() });
  const root = installPeers([...TEN_PACKAGES, CREATE_VITE, path.join(held, "bivy.tgz")]);
  return [await firstCommand(root), ...(await cloneToPage(root))];
}

async function firstCommand(root: string): Promise<Row> {
  write(root, importingPage(TEN_PACKAGES));
  const timeWithout = (folders: string[], ...args: string[]): Promise<number> => {
    for (const name of folders) fs.rmSync(path.join(root, name), { recursive: true, force: true });
    return timeOf(() => node(root, ...args));
  };
  const [bivy, theirs] = await inTurn(
    11,
    () =>
      timeWithout(
        ["vendor", "node_modules/bivy/node_modules/.cache"],
        "node_modules/bivy/scripts/bivy.js",
        "copy-deps",
      ),
    () => timeWithout(["node_modules/.vite"], viteIn(root), "optimize", "--force"),
  );
  const work = "the package's first copy-deps";
  return { work, unit: "ms", bivy, peer: "vite optimize --force", theirs, target: 1 };
}

async function cloneToPage(peers: string): Promise<Row[]> {
  const clone = await freshClone();
  const template = path.join(peers, "node_modules/create-vite/template-preact-ts");
  const counts = new Map<string, number>();

  const trial =
    (browser: Browser, source: string, start: (root: string) => string[], selector: string) => async () => {
      const root = emptyFolder();
      const page = await (await browser.createBrowserContext()).newPage();
      const time = await timeOf(async () => {
        fs.cpSync(source, root, { recursive: true });
        const server = launch(root, process.execPath, start(root), { NO_COLOR: "1" });
        const closed = once(server, "close");
        while (!/http:\S+\s/.test(server.output) && server.exitCode === null)
          await Promise.race([once(server.stdout, "data"), closed]);
        if (server.exitCode !== null) throw new Error(server.output);
        await page.goto(/http:\S+/.exec(server.output)![0]);
        await page.waitForSelector(selector).finally(() => server.kill());
      });
      await page.browserContext().close();
      counts.set(source, packagesInstalledIn(root).length);
      return time;
    };
  const startVite = (root: string): string[] => {
    if (!runNpm(["install"], root, { isQuiet: true })) throw new Error("Could not install Vite's template.");
    return [viteIn(root), "--host", "127.0.0.1"];
  };
  const [bivy, theirs] = await withBrowser((browser) =>
    inTurn(
      3,
      trial(browser, clone, () => ["scripts/bivy.js", "serve", "--port", "0"], "[data-source]"),
      trial(browser, template, startVite, "button"),
    ),
  );
  const peer = "Vite's preact-ts template";
  return [
    { work: "clone to page, with the install", unit: "ms", bivy, peer, theirs, target: 1 },
    {
      work: "packages installed for it",
      unit: "",
      bivy: counts.get(clone)!,
      peer,
      theirs: counts.get(template),
      limit: 80,
    },
  ];
}

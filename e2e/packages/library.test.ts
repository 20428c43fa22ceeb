// The packed datakit, in the hands of each kind of consumer.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { before, describe, it } from "node:test";
import {
  bivy,
  copyOfApp,
  emptyFolder,
  HOME,
  launch,
  link,
  pageWith,
  project,
  read,
  run,
  WAYS,
  write,
} from "../../scripts/testing/scratch.ts";
import { serveStatic } from "../../scripts/testing/static-server.ts";
import { eventually, open, resultOf, shows } from "../support/browser.ts";
import { blocksOf } from "../support/markdown.ts";
import { install, npm } from "./npm.ts";

const SCRIPTS = ["papaparse.min.js", "dayjs.min.js", "uPlot.iife.min.js"];
const appUsing = (specifier) => `
  import { drawChart, readTable } from "${specifier}";
  const present = () => ["Papa", "dayjs", "uPlot"].filter((name) => name in window);
  window.use = async () => {
    const before = present();
    const { numbers } = await readTable(new Blob(["Date,Steps\\n2026-01-01,5\\n2026-01-02,7"]));
    const afterReading = present();
    await drawChart(document.body, { days: ["2026-01-01", "2026-01-02"], values: numbers[0].values });
    const position = getComputedStyle(document.querySelector(".u-wrap")).position;
    return { values: [...numbers[0].values], position, before, afterReading, after: present() };
  };`;
const USED = {
  values: [5, 7],
  position: "relative",
  before: [],
  afterReading: ["Papa"],
  after: ["Papa", "dayjs", "uPlot"],
};

const consumer = emptyFolder();
const bin = (name) => path.join(consumer, "node_modules/.bin", name);
const dist = path.join(consumer, "node_modules/datakit/dist");

before(async () => {
  const clone = copyOfApp();
  link(path.join(HOME, "scripts"), path.join(clone, "scripts"));
  fs.rmSync(path.join(clone, "packages/datakit/dist"), { recursive: true, force: true });
  await npm(path.join(clone, "packages/datakit"), "pack", "--pack-destination", consumer);
  write(consumer, { "package.json": { type: "module" }, "src/index.js": appUsing("datakit") });
  await install(
    consumer,
    `./${fs.readdirSync(consumer).find((name) => name.endsWith(".tgz"))}`,
    "vite@8",
    "webpack@5",
    "webpack-cli@6",
    "esbuild@0.28",
  );
});

async function use(page) {
  await page.waitForFunction(() => window.use);
  return page.evaluate(() => window.use());
}

async function openSite(t, folder, options) {
  const site = await serveStatic(folder, options);
  t.after(site.close);
  return { site, page: await open(t, site.url) };
}

function withAssets(tags, specifier = "./assets/datakit.js") {
  const root = write(emptyFolder(), {
    "index.html": pageWith(`${tags}<script type="module" src="app.js"></script>`),
    "app.js": appUsing(specifier),
  });
  fs.cpSync(dist, path.join(root, "assets"), { recursive: true });
  return root;
}
const scriptsAsked = (site) =>
  site.requests
    .filter((name) => /papa|dayjs|uplot/i.test(name))
    .map((name) => path.basename(name))
    .sort();

it("ships the scripts as their authors do, with licences", () => {
  assert.equal(read(dist, "papaparse.min.js"), read(HOME, "node_modules/papaparse/papaparse.min.js"));
  assert.match(
    read(dist, "THIRD-PARTY-LICENSES.txt"),
    /dayjs@[^]*Permission is hereby[^]*papaparse@[^]*uplot@/,
  );
});

describe("with no tools", () => {
  it("loads each script when it is first needed", async (t) => {
    const { site, page } = await openSite(t, withAssets(""));
    assert.deepEqual([await use(page), scriptsAsked(site), page.errors], [USED, SCRIPTS.toSorted(), []]);
  });

  it("works through an import map, beside an AMD loader", async (t) => {
    const tags = `<script type="importmap">{ "imports": { "datakit": "./assets/datakit.js" } }</script><script>window.define = () => {}; define.amd = {};</script>`;
    const { page } = await openSite(t, withAssets(tags, "datakit"));
    assert.deepEqual([await use(page), await page.evaluate(() => define.amd)], [USED, {}]);
  });

  it("uses the page's own script tags, under a strict policy", async (t) => {
    const tags = SCRIPTS.map((name) => `<script src="assets/${name}"></script>`).join("");
    const { site, page } = await openSite(t, withAssets(tags), {
      headers: { "content-security-policy": "script-src 'self'" },
    });
    assert.deepEqual(
      [(await use(page)).values, scriptsAsked(site), page.errors],
      [USED.values, SCRIPTS.toSorted(), []],
    );
  });

  for (const isUp of [true, false]) {
    it(`prefers a CDN that is ${isUp ? "up" : "down"} to its own copies`, async (t) => {
      const cdn = await serveStatic(dist, { refuse: () => !isUp });
      t.after(cdn.close);
      const { site, page } = await openSite(
        t,
        withAssets(SCRIPTS.map((name) => `<script src="${cdn.url}${name}"></script>`).join("")),
      );
      assert.deepEqual(
        [(await use(page)).values, scriptsAsked(site)],
        [USED.values, isUp ? [] : SCRIPTS.toSorted()],
      );
    });
  }
});

async function failsThenWorks(t, folder, options) {
  let isDown = true;
  const { page } = await openSite(t, folder, { ...options, refuse: (name) => isDown && /papa/.test(name) });
  await assert.rejects(use(page), /papaparse/);
  isDown = false;
  assert.deepEqual(await use(page), USED);
}

it("rejects with the name of a script that fails, and can try again", (t) =>
  failsThenWorks(t, withAssets("")));

describe("with no plugin and no configuration", () => {
  async function build(tool, ...args) {
    fs.rmSync(path.join(consumer, "dist"), { recursive: true, force: true });
    const { status, output } = await run(consumer, bin(tool), args);
    assert.equal(status, 0, output);
    return path.join(consumer, "dist");
  }
  const expectUse = async (t, folder) => {
    const { page } = await openSite(t, folder, { base: "/" });
    assert.deepEqual([await use(page), page.errors], [USED, []]);
  };
  const page = (attributes) => ({
    "index.html": pageWith(`<script ${attributes}></script>`, '<link rel="icon" href="data:," />'),
  });

  it("in Vite's development server", async (t) => {
    write(consumer, page('type="module" src="/src/index.js"'));
    const vite = launch(consumer, bin("vite"), ["--host", "127.0.0.1"], { NO_COLOR: "1" });
    t.after(() => vite.kill());
    const tab = await open(t, await eventually(() => /http:\S+/.exec(vite.output)[0]));
    assert.deepEqual([await use(tab), tab.errors], [USED, []]);
  });

  it("in Vite's build, also after a failure", async (t) => {
    write(consumer, page('type="module" src="/src/index.js"'));
    const folder = await build("vite", "build");
    await expectUse(t, folder);
    await failsThenWorks(t, folder, { base: "/" });
  });

  for (const mode of ["production", "development"]) {
    it(`in webpack, for ${mode}`, async (t) =>
      expectUse(t, write(await build("webpack", "--mode", mode), page('src="main.js"'))));
  }

  for (const flags of [[], ["--format=esm", "--splitting", "--minify"]]) {
    it(`in esbuild ${flags.join(" ")}`, async (t) => {
      await expectUse(
        t,
        write(
          await build("esbuild", "src/index.js", "--bundle", "--outdir=dist", ...flags),
          page('type="module" src="index.js"'),
        ),
      );
    });
  }

  it("in Bivy", async (t) => {
    write(consumer, page('type="module" src="src/index.js"'));
    for (const way of ["static server", "dist/"]) {
      const site = await WAYS[way](consumer);
      t.after(site.close);
      assert.deepEqual(await use(await open(t, site.url)), USED);
    }
  });
});

it("can be imported in Node, and has types", async () => {
  write(consumer, {
    "check.ts": `import { readTable } from "datakit";\nconst name: string = (await readTable(new Blob())).date.name;\n// @ts-expect-error\nwindow.dayjs?.().nothing();`,
  });
  const imported = await run(consumer, process.execPath, [
    "--input-type=module",
    "-e",
    `console.log(Object.keys(await import("datakit")).join())`,
  ]);
  assert.equal(imported.output.trim(), "ReadError,drawChart,readTable");
  const checked = await run(consumer, process.execPath, [
    path.join(HOME, "node_modules/typescript/bin/tsc"),
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    "check.ts",
  ]);
  assert.equal(checked.status, 0, checked.output);
});

it("builds an author's own library, as docs/libraries.md tells", async (t) => {
  const blocks = blocksOf(read(HOME, "docs/libraries.md"));
  const code = (language) => blocks.find((block) => block.language === language).code;
  const source = `${code("ts")} export const b = async () => (await import("./B.js")).default;`;
  const root = project({ "package.json": code("json"), "src/B.js": code("js"), "src/index.ts": source }, [
    "dayjs",
  ]);
  await bivy(root, "build-lib");
  assert.match(read(root, "dist/types/index.d.ts"), /today\(\): Promise<string>/);

  write(root, {
    "index.html": pageWith(
      `<script type="module">import { b, today } from "./dist/my-library.js"; window.result = [(await b()) === window.B, /^\\d+ \\w+$/.test(await today())];</script>`,
    ),
  });
  assert.deepEqual(await resultOf((await openSite(t, root)).page), [true, true]);
  write(root, {
    "index.html": pageWith(
      `<script>onerror = (message) => document.body.append(message);</script><script type="module">import "./src/B.js";</script>`,
    ),
  });
  await shows((await openSite(t, root)).page, code("text").trim());
});

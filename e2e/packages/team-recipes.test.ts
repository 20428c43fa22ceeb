// The recipes that change a project's scripts, settings or page, each in a project of its own.
import assert from "node:assert/strict";
import path from "node:path";
import { it } from "node:test";
import {
  bivy,
  emptyFolder,
  HOME,
  launch,
  read,
  run,
  startServer,
  WAYS,
  write,
} from "../../scripts/testing/scratch.ts";
import { serveStatic } from "../../scripts/testing/static-server.ts";
import { eventually, open, shows } from "../support/browser.ts";
import { blocksOf, sectionsOf } from "../support/markdown.ts";
import { npm } from "./npm.ts";

const RECIPES = sectionsOf(read(HOME, "docs/recipes.md"));

async function projectAfter(markdown) {
  const root = path.join(emptyFolder(), "my-app");
  await bivy(HOME, "create", root, "--blank");
  for (const { language, code, file } of blocksOf(markdown)) {
    if (file) write(root, { [file]: code });
    else if (language === "json")
      write(root, { "package.json": { ...JSON.parse(read(root, "package.json")), ...JSON.parse(code) } });
    else {
      const { status, output } = await run(root, "sh", ["-ec", code], { npm_config_prefer_offline: "true" });
      assert.equal(status, 0, output);
    }
  }
  await npm(root, "run", "typecheck");
  return root;
}

const edit = (root, name, from, to) => write(root, { [name]: read(root, name).replace(from, to) });

it("the page on testing, and the CI of a new project", async () => {
  const root = await projectAfter(read(HOME, "docs/testing.md"));
  assert.match(await npm(root, "test", "--", "--coverage"), /user\.ts +\| +100[^]*3 passed, 0 failed/);

  await npm(root, "run", "format");
  await npm(root, "run", "copy-deps");
  const runCi = () => run(root, "bash", [".ci/run"]);
  const passing = await runCi();
  assert.equal(passing.status, 0, passing.output);
  edit(root, "src/main.ts", /^/, `import "./user.ts";\nimport "preact/devtools";\n`);
  assert.match((await runCi()).output, /Out of date:\n {2}index.html\n/);
  edit(root, "src/clock.test.ts", "to.equal", "to.equl");
  assert.match(
    (await run(root, process.execPath, ["scripts/bivy.js", "typecheck"])).output,
    /clock.test.ts[^]*equl/,
  );
});

it("Tailwind", async (t) => {
  const root = await projectAfter(RECIPES.Tailwind);
  const paddingOf = (page) => page.$eval("button", (button) => getComputedStyle(button).padding);
  edit(root, "src/counter.ts", "<button", '<button class="p-4"');

  const server = launch(root, "setsid", [
    process.execPath,
    process.env.npm_execpath,
    "start",
    "--",
    "--port",
    "0",
    "--no-typecheck",
  ]);
  t.after(() => process.kill(-server.pid));
  const page = await open(t, await eventually(() => /Serving at (\S+)/.exec(server.output)[1], 60_000));
  await (await page.waitForSelector("button")).click();
  edit(root, "src/counter.ts", "p-4", "p-[28px]");
  await eventually(async () => assert.equal(await paddingOf(page), "28px"));
  await shows(page, "Clicks: 1");

  edit(root, "src/counter.ts", "p-[28px]", "p-[36px]");
  assert.doesNotMatch(await npm(root, "run", "build:prod"), /Warning/);
  const site = await serveStatic(path.join(root, "dist"));
  t.after(site.close);
  const built = await open(t, site.url);
  await eventually(async () => assert.equal(await paddingOf(built), "36px"));
});

it("preact-iso under a sub-path", async (t) => {
  const root = await projectAfter(RECIPES["preact-iso under a sub-path"]);
  const unbuilt = await WAYS["static server"](root, { base: "/shop/" });
  for (const site of [unbuilt, await startServer(root), await startServer(root, "preview")]) {
    t.after(site.close);
    const page = await open(t, site.url);
    await (await page.waitForSelector("a")).click();
    await shows(page, "This is item 7");
    assert.equal(page.url(), `${site.url}items/7`);
    // The tests' static server has no rule for routes.
    if (site !== unbuilt) await shows(await open(t, page.url()), "This is item 7");
  }
});

it("An app that works offline", async (t) => {
  const root = await projectAfter(RECIPES["An app that works offline"]);
  edit(root, "index.html", "</title>", '</title><link rel="manifest" href="app.webmanifest" />');
  write(root, {
    "icon.svg": '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"><circle r="1"/></svg>',
  });
  for (const [command, folder] of [
    ["copy-deps", root],
    ["build", path.join(root, "dist")],
  ]) {
    const release = (number) => bivy(edit(root, "src/main.ts", /Release \d/, `Release ${number}`), command);
    await release(1);
    let isOffline = false;
    const site = await serveStatic(folder, { hangUp: () => isOffline });
    t.after(site.close);
    const page = await open(t, site.url);
    const assertWorksOffline = async (text) => {
      await shows(page, text);
      await eventually(async () => assert.ok(await page.evaluate(hasCachedAll)));
      isOffline = true;
      await page.reload();
      await shows(page, text);
      isOffline = false;
    };
    await assertWorksOffline("Release 1");
    await release(2);
    await page.reload();
    await assertWorksOffline("Release 2");
    assert.ok(
      await page.evaluate(async () => (await fetch("icon.svg")).ok && (await fetch("app.webmanifest")).ok),
    );
  }
});

async function hasCachedAll() {
  const loaded = performance
    .getEntriesByType("resource")
    .filter(({ name, responseStatus }) => name.startsWith("http") && responseStatus === 200);
  const found = await Promise.all(
    [location.href, ...loaded.map(({ name }) => name)].map((url) => caches.match(url)),
  );
  return found.every(Boolean);
}

// Follows the tutorial and the recipes, with the commands and code taken from the pages themselves.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { before, it } from "node:test";
import { bivy, emptyFolder, HOME, launch, read, WAYS, write } from "../../scripts/testing/scratch.ts";
import { eventually, open, shows } from "../support/browser.ts";
import { blocksOf, sectionsOf } from "../support/markdown.ts";
import { npm } from "./npm.ts";

const root = path.join(emptyFolder(), "my-app");
before(() => bivy(HOME, "create", root, "--blank"));

const has = (selector) => (page) => page.waitForSelector(selector);
const says = (text) => (page) => shows(page, text);

const OUTCOMES = {
  "Two views": async (page) => {
    await (await page.waitForSelector("a")).click();
    await shows(page, "Welcome, Zoë.");
    await page.goBack();
    await shows(page, "Greet Zoë");
  },
  "A global library inside a component": async (page) => {
    await shows(page, "The summit");
    assert.equal(
      await page.$$eval(
        "img",
        async (images) => (await Promise.all(images.map((image) => image.decode()))).length,
      ),
      2,
    );
  },
  "Socket.IO against a local server": says("Hello, browser"),
  "A jQuery plugin": says("Same height"),
  "A React package on preact/compat": async (page) => {
    await (await page.waitForSelector(".react-colorful__saturation")).click();
    await eventually(async () =>
      assert.match(await page.$eval("p", (p) => p.textContent), /You chose #(?!146b54)/),
    );
  },
  "A web component with dependencies": has("md-filled-button >>> button"),
  "A lazy component": says("Report for 2026"),
  "A worker": says("Packed into "),
  "A package with a folder of files": says("Python says 1024"),
  "Types for a global script": has("#app canvas"),
  "A library that needs globals": (page) =>
    eventually(async () =>
      assert.match(await page.$eval("#app", (app) => app.textContent), /Challenge: [\w+/=]{20,}/),
    ),
  "Styles for one component": async (page) => {
    await shows(page, "Nor this");
    const colors = await page.$$eval("h2", (all) => all.map((each) => getComputedStyle(each).color));
    assert.deepEqual(
      colors.map((color) => color === "rgb(0, 128, 128)"),
      [true, false, false],
    );
  },
  "Committing vendor/": async () => assert.ok(fs.existsSync(path.join(root, "vendor/README.md"))),
};

/** team-recipes.test.ts follows these. */
const IN_OWN_PROJECT = ["Tailwind", "preact-iso under a sub-path", "An app that works offline"];

async function follow(t, markdown, expectOutcome) {
  for (const { language, code, file } of blocksOf(markdown)) {
    if (file) write(root, { [file]: code });
    else if (language === "json")
      write(root, { "package.json": { ...JSON.parse(read(root, "package.json")), ...JSON.parse(code) } });
    else for (const line of code.trim().split("\n")) await npm(root, .../^npm (.*)/.exec(line)[1].split(" "));
    if (file !== "server.js") continue;
    const server = launch(root, process.execPath, [file]);
    t.after(() => server.kill());
  }
  await npm(root, "run", "typecheck");
  for (const serve of Object.values(WAYS)) {
    const site = await serve(
      root,
      markdown.includes("`.mjs`") ? { types: { ".mjs": "text/javascript" } } : {},
    );
    t.after(site.close);
    await expectOutcome(await open(t, site.url));
  }
}

it("the tutorial", (t) => follow(t, read(HOME, "docs/tutorial.md"), says("That is 172800 seconds.")));

for (const [heading, section] of Object.entries(sectionsOf(read(HOME, "docs/recipes.md")))) {
  if (!IN_OWN_PROJECT.includes(heading)) it(heading, (t) => follow(t, section, OUTCOMES[heading]));
}

it("the README's example", async (t) => {
  await npm(root, "install", "canvas-confetti@1", "@types/canvas-confetti@1");
  await follow(t, /^```ts[^]*?^```/m.exec(read(HOME, "README.md"))[0], async (page) => {
    await (await page.waitForSelector("button")).click();
    await page.waitForSelector("canvas");
  });
});

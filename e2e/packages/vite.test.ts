// Moves Vite's own templates over, and a page whose packages come from CDNs.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { bivy, emptyFolder, pageWith, WAYS, write } from "../../scripts/testing/scratch.ts";
import { open, resultOf, shows } from "../support/browser.ts";
import { install } from "./npm.ts";

async function inEveryWay(t, root, check) {
  for (const serve of Object.values(WAYS)) {
    const site = await serve(root, { base: "/" });
    t.after(site.close);
    const page = await open(t, site.url);
    await check(page, site.url);
    assert.deepEqual(page.errors, []);
  }
}

for (const template of ["vanilla-ts", "preact-ts"]) {
  it(template, async (t) => {
    const [root, templates] = [emptyFolder(), write(emptyFolder(), { "package.json": {} })];
    await install(templates, "create-vite@9.4.1");
    fs.cpSync(path.join(templates, "node_modules/create-vite", `template-${template}`), root, {
      recursive: true,
    });
    assert.doesNotMatch(await bivy(root, "migrate"), /Left for you|cannot start/);
    await bivy(root, "typecheck");
    assert.doesNotMatch(await bivy(root, "build"), /Warning/);
    await inEveryWay(t, root, async (page, url) => {
      await (await page.waitForSelector(".counter")).click();
      await shows(page, "Count is 1");
      await page.$$eval("img", (images) => Promise.all(images.map((image) => image.decode())));
      assert.equal((await fetch(`${url}icons.svg`)).status, 200);
    });
  });
}

it("script tags and a stylesheet from CDNs", async (t) => {
  const head = `<link rel="stylesheet" href="https://unpkg.com/leaflet@1.9.4/dist/leaflet.css" />
    <style>.leaflet-container { outline-offset: 7px }</style>
    <script src="https://cdn.jsdelivr.net/npm/leaflet@1.9.4/dist/leaflet.min.js"></script>`;
  const body = `<div id="map"></div>
    <script>var map = L.map("map");</script>
    <script>
      const { overflow, outlineOffset } = getComputedStyle(map.getContainer());
      window.result = [L.version, overflow, outlineOffset];
    </script>`;
  const root = write(emptyFolder(), { "index.html": pageWith(body, head) });
  assert.doesNotMatch(await bivy(root, "migrate"), /Left for you|cannot start/);
  await inEveryWay(t, root, async (page) =>
    assert.deepEqual(await resultOf(page), ["1.9.4", "hidden", "7px"]),
  );
});

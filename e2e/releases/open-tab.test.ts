// A tab that stays open across a release, and then needs a lazy module.
import assert from "node:assert/strict";
import fs from "node:fs";
import { it } from "node:test";
import { listFiles } from "../../scripts/base/files.ts";
import { eventually, newPage, resultOf } from "../support/browser.ts";
import { site, visit, whole } from "./site.ts";

const NO_CACHE = { bySecond: false, cacheControl: () => "no-cache" };

async function opened(t, command, ending, files) {
  const app = site(command, {}, ending);
  await app.release(1, files);
  const server = await app.serve(t, NO_CACHE);
  const page = await newPage(t);
  await visit(page, server.url);
  return { app, page, server };
}
const becomes = (page, n) => eventually(async () => assert.deepEqual(await resultOf(page), whole(n)));

for (const [way, command, ending] of [
  ["unbuilt", "copy-deps", ".ts"],
  ["unbuilt plain JavaScript", "copy-deps", ".js"],
  ["built", "build", ".ts"],
]) {
  it(`${way}: reloads after each release, though the app catches the error`, async (t) => {
    const { app, page } = await opened(t, command, ending);
    for (const n of [2, 3]) {
      await app.release(n);
      await page.evaluate(() => void window.load());
      await becomes(page, n);
    }
  });

  it(`${way}: lets the app keep the page`, async (t) => {
    const { app, page } = await opened(t, command, ending);
    await app.release(2);
    await page.evaluate(async () => {
      const asked = new Promise((heard) =>
        addEventListener("bivy:outdated", (event) => heard(event.preventDefault())),
      );
      await Promise.all([window.load(), asked]);
    });
    assert.deepEqual(await resultOf(page), whole(1));
    assert.doesNotMatch(await page.evaluate(() => document.body.innerText), /copy-deps/);
  });

  it(`${way}: does not reload for a file that the current release has lost`, async (t) => {
    const { app, page, server } = await opened(t, command, ending);
    for (const file of listFiles(app.folder)) if (/lazy[^/\\]*$/.test(file)) fs.rmSync(file);
    await page.evaluate(() => addEventListener("bivy:outdated", () => (localStorage.asked = 1)));
    server.requests.length = 0;
    assert.equal(typeof (await page.evaluate(() => window.load())), "string");
    await eventually(() =>
      assert.ok(server.requests.some((name) => name === "/" || /notes\/\w+\.json/.test(name))),
    );
    await page.waitForNetworkIdle({ idleTime: 200 });
    assert.equal(await page.evaluate(() => localStorage.asked), undefined);
  });
}

it("unbuilt: goes on with a lazy module that the release has left alone", async (t) => {
  const { app, page } = await opened(t, "copy-deps", ".ts");
  await app.release(2, { "public/lazy.ts": "export default 1;" });
  assert.equal(await page.evaluate(() => window.load()), 1);
});

it("unbuilt: reloads for a worker that has changed", async (t) => {
  const lazy = { "public/lazy.ts": `export const url = new URL("./work.ts", import.meta.url);` };
  const { app, page } = await opened(t, "copy-deps", ".ts", { ...lazy, "public/work.ts": "postMessage(1);" });
  await app.release(2, { ...lazy, "public/work.ts": "postMessage(2);" });
  await page.evaluate(() => void __bivy.startWorker(new URL("work.ts", location.href), {}));
  await becomes(page, 2);
});

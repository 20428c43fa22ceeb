// A returning visitor gets one release, whatever the caches on the way hold.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { bivy, pageWith, read, write } from "../../scripts/testing/scratch.ts";
import { eventually, newPage, shows } from "../support/browser.ts";
import { age, inFrontOf, keepsAll } from "../support/hosts.ts";
import { FRAGMENT, PLAIN_FRAGMENT, site, visit, whole } from "./site.ts";

const A_YEAR = { cacheControl: () => "public, max-age=31556952" };
const rendering = (t, app, origin) =>
  inFrontOf(t, origin, (url, pass) => (url === "/" ? app.rendered() : pass(url)));

/** Each gives the site and its address. */
const HOSTS = {
  async "no cache headers"(t) {
    const app = site("copy-deps");
    return [app, (await app.serve(t)).url];
  },
  async "a CDN that also keeps the page"(t) {
    const app = site("copy-deps");
    return [app, await inFrontOf(t, (await app.serve(t)).url, keepsAll())];
  },
  async "a year's caching, under a fragment"(t) {
    const app = site("copy-deps", FRAGMENT);
    return [app, await rendering(t, app, (await app.serve(t, A_YEAR)).url)];
  },
  async "a year's caching, under a fragment in plain JavaScript"(t) {
    const app = site("copy-deps", PLAIN_FRAGMENT, ".js");
    return [app, await rendering(t, app, (await app.serve(t, A_YEAR)).url)];
  },
  async "a CDN as base"(t) {
    const settings = { ...FRAGMENT };
    const app = site("copy-deps", settings);
    const { url } = await app.serve(t);
    settings.base = await inFrontOf(t, url, keepsAll());
    return [app, await rendering(t, app, url)];
  },
  async "a redirect from @ to %40"(t) {
    const app = site("copy-deps", { trim: false });
    const encoding = (url, pass) =>
      url.includes("@") ? { status: 307, headers: { location: url.replaceAll("@", "%40") } } : pass(url);
    return [app, await inFrontOf(t, (await app.serve(t, { cacheControl: () => "no-cache" })).url, encoding)];
  },
};

for (const [name, host] of Object.entries(HOSTS)) {
  it(`each release arrives whole with ${name}, and needs no parser`, async (t) => {
    const [app, url] = await host(t);
    const page = await newPage(t);
    await app.release(1);
    age(app.folder);
    assert.deepEqual(await visit(page, url), whole(1));
    await app.release(2);
    for (const _ of ["at once", "again"]) {
      assert.deepEqual(await visit(page, url), whole(2));
      assert.equal(await page.evaluate(() => window.load()), 2);
      assert.equal(await page.evaluate(() => location.href), url);
    }
    assert.ok(!page.requests.some((each) => each.endsWith("strip.js")));
  });
}

for (const ending of [".ts", ".js"]) {
  it(`main${ending}: a cached page catches up with its own text, a classic script and an @import`, async (t) => {
    const app = site("copy-deps", {}, ending);
    const { url } = await app.serve(t);
    const page = await newPage(t);
    const html = read(app.root, "public/index.html").replace(
      "<body>",
      '<body>1<script src="old.js"></script>',
    );
    const look = { "public/look.css": '@import "inner.css?a";' };
    await app.release(1, {
      ...look,
      "public/index.html": html,
      "public/old.js": "var old = 1;",
      "public/inner.css": "body { z-index: 1 }",
    });
    age(app.folder);
    const state = () =>
      page.evaluate(() =>
        [document.body.innerText, window.old, window.result && getComputedStyle(document.body).zIndex].join(),
      );
    await visit(page, url);
    for (const [files, expected] of [
      [{ "public/old.js": "var old = 2;" }, "1,2,1"],
      [{ "public/inner.css": "body { z-index: 2 }" }, "1,2,2"],
      [{ "public/index.html": read(app.root, "public/index.html").replace(">1<", ">2<") }, "2,2,2"],
    ]) {
      await bivy(write(app.root, files), "copy-deps");
      await visit(page, url);
      await eventually(async () => assert.equal(await state(), expected));
    }
  });
}

it("a page in plain JavaScript gets past the modules that a reload takes from the cache", async (t) => {
  const app = site("copy-deps", {}, ".js");
  const { url } = await app.serve(t);
  const page = await newPage(t);
  await page.evaluateOnNewDocument(() =>
    new MutationObserver(() => document.querySelector("[role=alert]") && (localStorage.alerted = 1)).observe(
      document,
      { childList: true, subtree: true },
    ),
  );
  await app.release(1);
  age(app.folder);
  await visit(page, url);
  await app.release(2);
  await page.evaluate(() => location.reload());
  // Its modules do not wait for the stylesheet to be replaced.
  const state = () => page.evaluate(() => window.result.with(-1, +getComputedStyle(document.body).zIndex));
  await eventually(async () => assert.deepEqual(await state(), whole(2)));
  assert.equal(await page.evaluate(() => localStorage.alerted), undefined);
});

it("stops reloading, and does not speak of copy-deps, while a release is half uploaded", async (t) => {
  const app = site("copy-deps");
  await app.release(1);
  fs.cpSync(app.folder, path.join(app.root, "first"), { recursive: true });
  await app.release(2);
  write(app.folder, { "index.html": read(app.root, "first/index.html") });
  const { url, requests } = await app.serve(t, { bySecond: false });
  const page = await newPage(t);
  await page.goto(url).catch(() => {});
  await shows(page, "This site is being updated");
  assert.equal(requests.filter((name) => name === "/").length, 3);
});

it("with path routes, a deep link works, and each way has one <base>", async (t) => {
  const settings = { routes: "path", base: "/app/" };
  const app = site("copy-deps", settings);
  await app.release(1);
  const { url } = await app.serve(t, { base: "/app/" });
  const front = await inFrontOf(t, url, (asked, pass) => pass(asked.includes(".") ? asked : "/app/"));
  const page = await newPage(t);
  assert.deepEqual(await visit(page, `${front}app/orders/13`), whole(1));
  assert.deepEqual(page.errors, []);

  const routing = (name) => read(app.root, name).match(/<base [^>]*>|<meta name="routes"/g)?.length;
  await bivy(app.root, "copy-deps", "--check");
  await bivy(app.root, "build");
  assert.deepEqual(["public/index.html", "dist/index.html"].map(routing), [2, 2]);
  settings.routes = "hash";
  await app.release(1);
  assert.ok(read(app.root, "public/index.html").startsWith(pageWith().split("</title>")[0]));
  assert.equal(routing("public/index.html"), undefined);
});

import assert from "node:assert/strict";
import { test } from "node:test";
import { hostFiles } from "../../scripts/hosts/hosts.ts";
import { emptyFolder, write } from "../../scripts/testing/scratch.ts";
import { publish, SERVERS } from "./servers.ts";

const BUILT = {
  "index.html": "the page",
  "examples/other/index.html": "another page",
  "data.csv": "a,b",
  LICENSE: "a file with no extension",
  "site.webmanifest": "{}",
  "own.wasm": "wasm",
  "assets/main-AB2CD3EF.js": "script",
  "assets/main-AB2CD3EF.js.map": "{}",
  "assets/style-0a1b2c3d.css": "style",
  "assets/0a1b2c3d/deep/engine.wasm": "wasm",
  "assets/worker-0a1b2c3d.mjs": "script",
};
/** A project's own files, of which most look hashed. */
const OWN_ASSETS = [
  "team-portrait.png",
  "own.wasm",
  "a-20240101.json",
  `é "$1' (%#)-20240101.txt`,
  "20240101/a.txt",
];
const FILES = { ...BUILT, ...Object.fromEntries(OWN_ASSETS.map((name) => [`assets/${name}`, "own"])) };
const hashed = Object.keys(BUILT).filter((name) => name.startsWith("assets/"));
const POLICY = "frame-ancestors 'none'; report-uri /r?a=%24b";
const SITE = {
  page: FILES["index.html"],
  files: Object.keys(FILES),
  hashed,
  headers: { "Content-Security-Policy": POLICY },
};
const TYPES = {
  "assets/own.wasm": /^application\/wasm/,
  "assets/a-20240101.json": /^application\/json/,
  "day/1/": /^text\/html/,
  "own.wasm": /^application\/wasm/,
  "site.webmanifest": /^application\/manifest\+json/,
  "assets/main-AB2CD3EF.js": /javascript/,
  "assets/main-AB2CD3EF.js.map": /^application\/json/,
  "assets/style-0a1b2c3d.css": /^text\/css/,
  "assets/0a1b2c3d/deep/engine.wasm": /^application\/wasm/,
  "assets/worker-0a1b2c3d.mjs": /javascript/,
};
const ROUTES = ["", "day/1/", "day/1", "day/1/?a=b.c", "v1.2/", "v1.2/notes", "report.csv/", "examples/"];
const ODD_ROUTES = ["a b", "é😀", "a/b", "50%", "why?", "a+b#c&d", "a\\b"].map(
  (segment) => `tag/${encodeURIComponent(segment)}/`,
);
const NEAR_MISSES = ["assets-list/", "day/assets/1/", "examples/other/deeper/"];
const MISSING = ["assets/gone-AB2CD3EF.js", "assets/gone.wasm", "assets/gone", "assets/gone/", "assets/"];
const MISSING_ELSEWHERE = ["gone.png", "gone.wasm", "day/1/gone.js", "gone.html"];

for (const [host, serve] of Object.entries(SERVERS)) {
  for (const base of ["/", "/my.apps/v-1/"]) {
    test(`${host} at ${base}`, async (t) => {
      const rules = hostFiles(host, { ...SITE, base });
      const origin = await serve(t, publish(write(emptyFolder(), { ...FILES, ...rules }), base), base);
      const get = async (path, options) => {
        const response = await fetch(origin + base + path, options);
        const { status, headers, url } = response;
        return { status, headers, url, text: await response.text(), cache: headers.get("cache-control") };
      };

      await t.test("a route gets the page, to be revalidated", async () => {
        for (const path of [...ROUTES, ...ODD_ROUTES, ...NEAR_MISSES]) {
          const { status, text, cache, url } = await get(path);
          assert.deepEqual([path, status, text, cache], [path, 200, "the page", "no-cache"]);
          assert.equal(url, origin + base + path);
        }
      });

      await t.test("a file is itself, and only hashed ones are kept", async () => {
        for (const [path, content] of Object.entries(FILES)) {
          const { text, cache, headers } = await get(path.replace(/[^/]+/g, encodeURIComponent));
          assert.equal(text, content);
          assert.match(cache, hashed.includes(path) ? /max-age=31536000/ : /^no-cache$/, path);
          assert.equal(headers.get("x-site-wide"), "kept", path);
        }
      });

      await t.test("every page comes with the policy", async () => {
        for (const path of [...ROUTES, "index.html", "examples/other/"])
          assert.equal((await get(path)).headers.get("content-security-policy"), POLICY, path);
      });

      await t.test("a missing file is a 404 that is not kept", async () => {
        for (const path of [...MISSING, ...MISSING_ELSEWHERE]) {
          const { status, cache } = await get(path);
          assert.deepEqual([path, status, cache], [path, 404, null]);
        }
      });

      await t.test("files have their types", async () => {
        for (const [path, type] of Object.entries(TYPES)) {
          assert.match((await get(path)).headers.get("content-type"), type, path);
        }
      });

      await t.test("a page's folder gains its slash, for relative URLs to work", async () => {
        const { url, text } = await get("examples/other?a=1");
        assert.deepEqual([url, text], [`${origin}${base}examples/other/?a=1`, "another page"]);
        assert.equal((await fetch(`${origin}${base.slice(0, -1)}?a=1`)).url, `${origin}${base}?a=1`);
      });

      await t.test("an unchanged page is not sent again", async () => {
        const etag = (await get("day/1/")).headers.get("etag");
        const { status } = await get("day/1/", { headers: { "if-none-match": etag } });
        assert.equal(status, 304);
      });
    });
  }
}

test("nginx does not serve its rules, and leaves the rest of the site alone", async (t) => {
  const dist = write(emptyFolder(), { ...FILES, ...hostFiles("nginx", { ...SITE, base: "/app/" }) });
  const origin = await SERVERS.nginx(t, write(publish(dist, "/app/"), { "beside.txt": "" }), "/app/");
  for (const path of ["/app/nginx.conf", "/apple/", "/day/1/"]) {
    assert.equal((await fetch(origin + path)).status, 404, path);
  }
  const beside = await fetch(`${origin}/beside.txt`);
  assert.deepEqual([beside.status, beside.headers.get("content-security-policy")], [200, null]);
});

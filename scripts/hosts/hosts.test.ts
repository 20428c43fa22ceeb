// nginx and Apache are run for real in e2e/hosts/.
import assert from "node:assert/strict";
import { test } from "node:test";
import { DomUtils, parseDocument } from "htmlparser2";
import { hostFiles as rulesFor } from "./hosts.ts";

const page = `<script type="importmap">{"integrity":{"./assets/lazy-B2.js":"x","./assets/main-A1.js":"y"}}</script>
<script type="module" src="assets/main-A1.js"></script>
<img src="https://example.com/assets/other.png" /> <p>See assets/readme.txt</p>`;
const FOREVER = "public, max-age=31536000, immutable";
const hashed = ["assets/lazy-B2.js", "assets/main-A1.js"];
const hostFiles = (host, site) => rulesFor(host, { files: hashed, hashed, headers: {}, ...site });
const iisTags = (site, name) =>
  DomUtils.getElementsByTagName(
    name,
    parseDocument(hostFiles("iis", { base: "/", page, ...site })["web.config"], { xmlMode: true }),
  ).map(({ attribs }) => attribs);

test("IIS rewrites routes only, and maps no type twice", () => {
  const config = parseDocument(hostFiles("iis", { base: "/app/", page })["web.config"], { xmlMode: true });
  const all = (name, parent = config) => DomUtils.getElementsByTagName(name, parent);
  const { url, negate } = all("match")[0].attribs;
  const isRewritten = (path) => new RegExp(url).test(path) !== (negate === "true");
  const paths = ["day/1/", "day/1", "v1.2/", "v1.2/notes", "a.wasm", "day/a.js", "assets/a", "assets/a/"];
  assert.deepEqual(paths.filter(isRewritten), paths.slice(0, 4));
  assert.equal(all("action")[0].attribs.url, "/app/index.html");

  const extensions = (name) => all(name).map(({ attribs }) => attribs.fileExtension);
  assert.ok(extensions("mimeMap").includes(".wasm"));
  assert.deepEqual(extensions("remove"), extensions("mimeMap"));
  assert.equal(all("clientCache")[0].attribs.cacheControlMode, "DisableCache");
  assert.equal(all("clientCache", all("location"))[0].attribs.cacheControlMode, "UseMaxAge");
});

test("Azure Static Web Apps falls back to the page, except for files", () => {
  const config = JSON.parse(
    hostFiles("azure-static-web-apps", { base: "/app/", page })["staticwebapp.config.json"],
  );
  assert.equal(config.navigationFallback.rewrite, "/app/index.html");
  assert.equal(config.navigationFallback.exclude[0], "/app/assets/*");
  assert.match(config.navigationFallback.exclude[1], /^\/app\/\*\.\{(\w+,)+wasm(,\w+)+\}$/);
  assert.deepEqual(config.routes, [
    { route: "/app/assets/lazy-B2.js", headers: { "Cache-Control": FOREVER } },
    { route: "/app/assets/main-A1.js", headers: { "Cache-Control": FOREVER } },
  ]);
  assert.deepEqual(config.globalHeaders, { "Cache-Control": "no-cache" });
  assert.equal(config.mimeTypes[".wasm"], "application/wasm");
});

test("Azure's configuration stays within its size limit", () => {
  const many = Array.from({ length: 500 }, (_, n) => `assets/${"long-name-".repeat(6)}${n}.js`);
  const files = hostFiles("azure-static-web-apps", {
    base: "/a/long/base/",
    page,
    files: many,
    hashed: many,
  });
  assert.ok(files["staticwebapp.config.json"].length < 20_000);
});

test("Netlify refuses missing assets first, and keeps only assets that exist", () => {
  const files = hostFiles("netlify", { base: "/", page });
  assert.equal(files._redirects, "/assets/* /assets/404.html 404\n/* /index.html 200\n");
  assert.deepEqual(files._headers.match(/^\S+/gm), ["/assets/lazy-B2.js", "/assets/main-A1.js"]);
  assert.match(files["assets/404.html"], /Not found/);
});

test("Cloudflare Pages gets no top 404.html, which would turn its fallback off", () => {
  const files = hostFiles("cloudflare-pages", { base: "/", page });
  assert.deepEqual(Object.keys(files), ["_headers", "assets/404.html"]);
  assert.equal(files._headers, `/assets/*\n  Cache-Control: ${FOREVER}\n`);
});

test("where nothing can be rewritten, the page is also the 404 page", () => {
  assert.equal(hostFiles("cloudflare-pages", { base: "/app/", page })["404.html"], page);
  assert.deepEqual(hostFiles("github-pages", { base: "/repo/", page }), { "404.html": page });
});

test("IIS gets a type for every file, but not for pages that a server runs", () => {
  const files = ["a.geojson", "b/c.GEOJSON", "d.glb", "e.own&odd", "LICENSE", ".nojekyll", "f.php"];
  const types = iisTags({ files }, "mimeMap").map(
    ({ fileExtension, mimeType }) => `${fileExtension} ${mimeType}`,
  );
  assert.deepEqual(
    types.filter((type) => !/^\.(avif|json|m|w)/.test(type)),
    [
      ". application/octet-stream",
      ".geojson application/geo+json",
      ".glb model/gltf-binary",
      ".own&odd application/octet-stream",
    ],
  );
});

test("no host keeps a project's own files in assets/, even one that the page names", () => {
  const site = { base: "/", page: `${page}<a href="assets/own.pdf">`, files: [...hashed, "assets/own.pdf"] };
  const paths = hashed.map((file) => `/${file}`);
  for (const host of ["netlify", "cloudflare-pages"])
    assert.deepEqual(hostFiles(host, site)._headers.match(/^\S+/gm), paths);
  const { routes } = JSON.parse(hostFiles("azure-static-web-apps", site)["staticwebapp.config.json"]);
  assert.deepEqual(
    routes.map(({ route }) => route),
    paths,
  );
  assert.deepEqual(
    iisTags(site, "location").map(({ path }) => path),
    hashed,
  );
});

test("each host that can sends the headers", () => {
  const [name, value] = ["Content-Security-Policy", "frame-ancestors 'none'; report-uri /r?a&b"];
  const site = { base: "/app/", page, headers: { [name]: value } };
  for (const host of ["netlify", "cloudflare-pages"])
    assert.ok(hostFiles(host, site)._headers.startsWith(`/app/*\n  ${name}: ${value}\n/app/assets/`));
  const azure = JSON.parse(hostFiles("azure-static-web-apps", site)["staticwebapp.config.json"]);
  assert.equal(azure.globalHeaders[name], value);
  assert.deepEqual(iisTags(site, "add").at(-1), { name, value });
});

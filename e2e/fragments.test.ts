// Fragments and web roots, on a stand-in for a site's server. e2e/servers/ runs real ones.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { fragmentsIn } from "../scripts/pages/fragments.ts";
import {
  bivy,
  bivyFails,
  CLI,
  emptyFolder,
  ENTRY,
  installed,
  launch,
  pageWith,
  read,
  snapshot,
  WAYS,
  write,
} from "../scripts/testing/scratch.ts";
import { serveStatic } from "../scripts/testing/static-server.ts";
import { eventually, isFirefox, open, resultOf, shows } from "./support/browser.ts";

const FRAGMENT = "templates/bivy.html";

function site(files, settings = {}) {
  const bivy = {
    webRoot: "static",
    base: "/static/",
    fragments: { [FRAGMENT]: ["static/main.ts"] },
    ...settings,
  };
  return write(emptyFolder(), { "package.json": { bivy }, ...files });
}

/** Serves the project, and gives a function that renders the fragment into a deep page and opens that. */
async function serve(t, root, options = {}) {
  const server = await serveStatic(root, { base: "/", ...options });
  t.after(server.close);
  const visit = (body = "") => {
    write(root, { "orders/42/index.html": pageWith(body, read(root, FRAGMENT)) });
    return open(t, `${server.url}orders/42/`);
  };
  return { ...server, visit };
}

for (const command of ["copy-deps", "build"]) {
  it(`${command}: runs from another origin, under the policy that --csp prints`, async (t) => {
    const root = site({
      ...installed("old", { "index.js": "var Old = 7;" }),
      "static/look.css": "body { color: red; }",
      "static/worker.ts": "postMessage(1 as number);",
      "static/lazy.ts": `export default "lazy" as string;`,
      "static/start.ts": fs.readFileSync(new URL("../src/lib/worker.ts", import.meta.url), "utf8"),
      "static/main.ts": `import Old from "old"; import { startWorker } from "./start.ts";
        startWorker(new URL("./worker.ts", import.meta.url)).onmessage = async ({ data }) => {
          window.result = [Old, data, (await import("./lazy.ts")).default, getComputedStyle(document.body).color];
        };`,
    });
    const cdn = await serveStatic(root, { base: "/", headers: { "access-control-allow-origin": "*" } });
    t.after(cdn.close);
    const fragments = { [FRAGMENT]: ["static/main.ts", "static/look.css"] };
    write(root, {
      "package.json": { bivy: { webRoot: "static", base: `${cdn.url}static/`, fragments, integrity: true } },
    });
    const policy = (await bivy(root, command, "--csp")).trim();
    assert.doesNotMatch(read(root, FRAGMENT), /Content-Security-Policy/i);
    const own = await serve(t, root, { headers: { "content-security-policy": policy } });
    assert.deepEqual(await resultOf(await own.visit()), [7, 1, "lazy", "rgb(255, 0, 0)"]);
    assert.deepEqual(own.requests, ["/orders/42/"]);
    assert.ok(!cdn.requests.some((name) => name.endsWith("strip.js")));
  });
}

it("leaves the site's own module scripts to the browser, and needs no parser for them", async (t) => {
  const root = site({ "static/main.ts": "window.result = window.own as number;" });
  await bivy(root, "copy-deps");
  const server = await serve(t, root);
  assert.equal(await resultOf(await server.visit(`<script type="module">window.own = 2;</script>`)), 2);
  assert.ok(!server.requests.some((name) => name.endsWith("strip.js")));
});

it("follows an import that is written with the web root's URL", async (t) => {
  const root = site({
    "static/a.ts": "export default 3 as number;",
    "static/main.ts": `import a from "/static/a.ts"; window.result = a;`,
  });
  const server = await serve(t, root);
  for (const command of ["copy-deps", "build"]) {
    await bivy(root, command);
    assert.equal(await resultOf(await server.visit()), 3);
  }
});

it("lets an open page load its lazy modules after later builds, and clears old ones away", async (t) => {
  const root = site({ "static/main.ts": `window.result = 0; window.load = () => import("./lazy.ts");` });
  const build = (word) => bivy(write(root, { "static/lazy.ts": `export default "${word}";` }), "build");
  write(root, { "static/bivy-assets/mine.txt": "mine" });
  await build("first");
  const page = await (await serve(t, root)).visit();
  await resultOf(page);
  for (const word of ["second", "second", "third"]) await build(word);
  await bivy(root, "copy-deps");
  assert.equal(await page.evaluate(async () => (await window.load()).default), "first");
  await build("fourth");
  const left = Object.values(snapshot(path.join(root, "static/bivy-assets"))).join();
  assert.deepEqual(left.match(/first|mine/g), ["mine"]);
});

it("changes nothing when a run fails, and never replaces a file that is not its own", async () => {
  const root = site({ "static/main.ts": "console.log(1);" });
  await bivy(root, "build");
  write(root, { "static/main.ts": `import "absent";` });
  const before = snapshot(root);
  for (const command of ["copy-deps", "build"]) assert.match(await bivyFails(root, command), /"absent"/);
  assert.deepEqual(snapshot(root), before);

  write(root, { "static/main.ts": "", [FRAGMENT]: "{% block content %}" });
  for (const command of ["copy-deps", "build"]) assert.match(await bivyFails(root, command), /is not Bivy's/);
  assert.equal(read(root, FRAGMENT), "{% block content %}");
});

it("explains settings and imports that cannot work", async () => {
  const files = { "static/main.ts": "", "lib/a.ts": "", "static/a.txt": "", "templates/base.html": "" };
  const listing = (entry) => ({ fragments: { [FRAGMENT]: [entry] } });
  for (const [settings, message, more] of [
    [{ webRoot: "pubilc" }, /Cannot find the folder "pubilc"/],
    [{ webRoot: "../up" }, /"webRoot".* cannot be/],
    [{ base: "static" }, /"base".* cannot be/],
    [{ base: "https://cdn.example.com/", fragments: {} }, /only "fragments" can use/],
    [listing("main.ts"), /Cannot find "main.ts", listed for templates\/bivy.html/],
    [listing("lib/a.ts"), /outside the web root/],
    [listing("static/a.txt"), /not a module or a stylesheet/],
    [{ pages: ["templates/base.html"] }, /outside the web root.*\n.*"fragments"/],
    [{}, /lib\/a.ts is imported, but is outside the web root/, { "static/main.ts": `import "../lib/a.ts";` }],
    [{ fragments: {} }, /move index.html and your sources into static\//, { "index.html": "" }],
  ])
    assert.match(await bivyFails(site({ ...files, ...more }, settings), "copy-deps"), message);
});

it("tells a visitor which URL failed", async (t) => {
  const root = site({
    ...installed("box", { "index.js": "export default 1;" }),
    "static/main.ts": `import "box";`,
  });
  await bivy(root, "copy-deps");
  for (const part of [
    /\/static\/vendor\/bivy-loader@1-\w+\/boot\.js/,
    /\/static\/vendor\/box@[^"]+/,
    /\/static\/main\.ts/,
  ]) {
    const [missing] = part.exec(read(root, FRAGMENT));
    const { url, visit } = await serve(t, root, { refuse: (pathname) => pathname === missing });
    await shows(await visit(), `Cannot load ${new URL(missing, url)}`);
  }
});

it("keeps the fragment current under copy-deps --watch, and outlives a fault", async (t) => {
  const root = site({ ...installed("box", { "index.js": "export default 1;" }), "static/main.ts": "" });
  const child = launch(root, process.execPath, [CLI, "copy-deps", "--watch"]);
  t.after(() => child.kill());
  await eventually(() => assert.match(child.output, /Watching/));
  write(root, { "static/main.ts": `import "absent";` });
  await eventually(() => assert.match(child.output, /"absent", imported by static\/main\.ts:1/));
  write(root, { "static/main.ts": `import "box";` });
  await eventually(() => assert.match(read(root, FRAGMENT), /"box": "\/static\/vendor\/box@/));
});

for (const [way, start] of Object.entries(WAYS)) {
  it(`${way}: a web root of public/ holds a plain app`, async (t) => {
    const root = write(emptyFolder(), {
      ...installed("box", { "index.js": "export default 1;" }),
      "package.json": { bivy: { webRoot: "public" } },
      "public/index.html": pageWith(ENTRY),
      "public/robots.txt": "none",
      "public/src/main.ts": `import box from "box"; fetch(["robots", "txt"].join(".")).then(async (answer) => (window.result = box + (await answer.text())));`,
    });
    const server = await start(root);
    t.after(server.close);
    const page = await open(t, way === "static server" ? `${server.url}public/` : server.url);
    assert.equal(await resultOf(page), "1none");
    assert.deepEqual(page.errors, []);
    assert.ok(!fs.existsSync(path.join(root, "vendor")));
  });
}

for (const command of ["copy-deps", "build"]) {
  it(`${command}: shares a page with the site's import map, before it or after`, async (t) => {
    const root = site({
      ...installed("box", { "index.js": "export default 1;" }),
      "own.js": "window.own = 2;",
      "static/main.ts": `import box from "box";
        document.addEventListener("DOMContentLoaded", async () => (window.result = box + (await import("./lazy.ts")).default));`,
      "static/lazy.ts": `export { default } from "box";`,
    });
    await bivy(root, command);
    const { url } = await serve(t, root);
    const map = `<script type="importmap">{ "imports": { "own": "/own.js" } }</script><script type="module">import "own";</script>`;
    write(root, {
      "after.html": pageWith("", map + read(root, FRAGMENT)),
      "before.html": pageWith(map, read(root, FRAGMENT)),
    });
    for (const name of ["after", "before"]) {
      const page = await open(t, `${url}${name}.html`);
      assert.equal(await resultOf(page), 2);
      const [own, text] = await page.evaluate(() => [window.own, document.body.innerText]);
      if (own || !isFirefox || name === "after" || command === "build")
        assert.deepEqual([own, text], [2, ""]);
      else assert.match(text, /Move Bivy's fragment after the site's own import map/);
      const scripts = page.requests.filter((each) => each.includes("bivy-assets"));
      if (!isFirefox) assert.deepEqual(scripts, [...new Set(scripts)]);
    }
  });

  it(`${command}: says that an index.html outside the web root is ignored`, async () => {
    const root = site({ "static/main.ts": "", "index.html": pageWith(ENTRY) });
    assert.match(await bivy(root, command), /index\.html is ignored.*\nMove it to static\/index\.html/);
  });
}

it("names only commands that the site has", async () => {
  const root = site({ "static/main.ts": "" });
  assert.match(await bivyFails(root, "copy-deps", "--check"), /Run: npx bivy copy-deps/);
  await bivy(root, "copy-deps");
  assert.doesNotMatch(read(root, FRAGMENT), /npm (run|start)/);
  const manifest = { ...JSON.parse(read(root, "package.json")), scripts: { "copy-deps": "bivy copy-deps" } };
  write(root, { "package.json": manifest, [FRAGMENT]: "" });
  assert.match(await bivyFails(root, "copy-deps", "--check"), /Run: npm run copy-deps/);
});

it("is found in a page that was minified, or that has an earlier version's", () => {
  const minified = `<meta content="a 1" name=bivy-fragment><script nonce=n></script><meta name=bivy-fragment-end content=a>`;
  const earlier = `<meta name="bivy-fragment" content="b 2" /><!-- bivy:start --><!-- bivy:end --><!-- /bivy-fragment -->`;
  const html = `<head>${earlier}<title>é</title>${minified}${earlier}</head>`;
  assert.deepEqual(
    fragmentsIn(html).map(({ start, end, id, nonce }) => [html.slice(start, end), id, nonce]),
    [
      [earlier, "b", undefined],
      [minified, "a", "n"],
      [earlier, "b", undefined],
    ],
  );
});

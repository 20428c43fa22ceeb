import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { bivy, installed, read, startServer, write } from "../../scripts/testing/scratch.ts";
import { open, shows } from "../support/browser.ts";
import { configure, FRAMEWORKS, recipe, startFramework } from "./frameworks.ts";
import { mustRun } from "./sites/shared.ts";

async function useIsland(t, url) {
  const page = await open(t, url);
  await shows(page, "Wait 5m");
  await page.click("button");
  await shows(page, "Wait 6m");
  assert.deepEqual(page.errors, []);
  return page;
}
const asked = (page, pattern) => page.requests.some((url) => pattern.test(url));

for (const [name, { nonce, skip, hasOwnMap }] of Object.entries(FRAMEWORKS)) {
  it(`${name} runs the island at any depth`, { skip }, async (t) => {
    const root = recipe(name);
    const origin = await startFramework(t, name, root);

    for (const command of ["copy-deps", "build"]) {
      await t.test(`after ${command}`, async (t) => {
        await bivy(root, command);
        const page = await useIsland(t, `${origin}/orders/42/`);
        const isBuilt = command === "build";
        assert.deepEqual(
          [/\.ts$/, /bivy-assets/, /strip\.js/].map((each) => asked(page, each)),
          [!isBuilt, isBuilt, false],
        );
        if (hasOwnMap) assert.ok(await page.evaluate(() => window.hasSiteRun));
        assert.equal(await page.$("[role=alert]"), null);
        assert.ok(["dist", "vendor", "index.html"].every((each) => !fs.existsSync(path.join(root, each))));
      });
    }

    if (nonce) {
      await t.test("under the site's policy, with its nonce", async (t) => {
        configure(root, { nonce });
        for (const command of ["copy-deps", "build"]) {
          await bivy(root, command);
          await useIsland(t, `${origin}/?strict`);
        }
      });
    }

    await t.test("through a save, behind bivy serve", async (t) => {
      const { webRoot, base } = configure(root, { proxy: { "/": origin }, nonce: undefined });
      await bivy(root, "copy-deps");
      const server = await startServer(root);
      t.after(server.close);
      const page = await useIsland(t, `${server.url}orders/42/?strict`);
      const timer = `${webRoot}/js/timer.ts`;
      write(root, { [timer]: read(root, timer).replace("Wait", "Sleep"), [`${webRoot}/js/a.tsx`]: "// a" });
      await shows(page, "Sleep 6m");
      assert.doesNotMatch(await (await fetch(`${server.url}index.php`)).text(), /<\?php/);
      assert.equal(await (await fetch(`${origin}${base}js/a.tsx`)).text(), "// a");
    });
  });
}

// Django takes each of these for a reference, once the minifier has made the first a template.
const LOOKALIKES = ["\n//# sourceMappingURL=none\n\n", 'import a from "./none";'];

for (const [name, STORAGE] of [
  ["Django", "Manifest"],
  ["Django 6", "Modules"],
  ["Django 6", "OnlyHashed"],
]) {
  const { python, skip } = FRAMEWORKS[name];
  it(
    `${name}: survives collectstatic with ${STORAGE}, though maps and images are missing`,
    { skip },
    async (t) => {
      const root = write(recipe(name), {
        ...installed("old", {
          "index.js": `var Old = document.currentScript.src;\n//# sourceMappingURL=index.js.map\n`,
          "look.css": `a { background: url(gone.png), url(here.svg); }\n/*# sourceMappingURL=look.css.map */\n`,
          "here.svg": "<svg/>",
          "worker.js": `postMessage(1);\n//# sourceMappingURL=worker.js.map\n`,
        }),
      });
      configure(root, { trim: STORAGE === "OnlyHashed" });
      const main = `${read(root, "static/js/main.ts")}import "old"; import "old/look.css"; import texts from "texts";
      window.kept = import.meta.resolve("old/worker.js"); window.result = texts;`;
      for (const command of ["copy-deps", "build"]) {
        // With no build, a package is copied as it is, and Django would follow an import in its strings.
        const texts = command === "build" ? LOOKALIKES : LOOKALIKES.slice(0, 1);
        const code = `module.exports = [${texts.map((text) => `${JSON.stringify(text)} + location.hash`)}];`;
        write(root, { "static/js/main.ts": main, ...installed("texts", { "index.js": code }) });
        await bivy(root, command);
        assert.match(
          await mustRun(root, [python, "manage.py", "collectstatic", "--noinput"], { STORAGE }),
          /post-processed/,
        );
        const page = await useIsland(t, `${await startFramework(t, name, root, { STORAGE })}/orders/42/`);
        assert.deepEqual(await page.evaluate(() => window.result), texts);
      }
    },
  );
}

it("Rails: an ETag follows the fragment", async (t) => {
  const root = recipe("Rails");
  const origin = await startFramework(t, "Rails", root);
  const etag = async () => (await fetch(`${origin}/?fresh`)).headers.get("etag");
  await bivy(root, "copy-deps");
  const first = await etag();
  assert.equal(await etag(), first);
  await bivy(root, "build");
  assert.notEqual(await etag(), first);
});

/** Makes myapp.test a name for loopback, in the Node that loads it. */
const RESOLVER = `import dns from "node:dns"; const { lookup } = dns;
  dns.lookup = (name, ...rest) => lookup(name === "myapp.test" ? "127.0.0.1" : name, ...rest);`;

for (const name of ["Rails", "Django", "Django 6"]) {
  it(
    `${name}: takes a protected form through bivy serve, also under a name`,
    { skip: FRAMEWORKS[name].skip },
    async (t) => {
      const root = recipe(name);
      await bivy(root, "copy-deps");
      const origin = await startFramework(t, name, root);
      for (const target of [origin, origin.replace("127.0.0.1", "myapp.test")]) {
        configure(root, { proxy: { "/": target } });
        const before = process.env.NODE_OPTIONS ?? "";
        process.env.NODE_OPTIONS = `${before} --import=data:text/javascript,${encodeURIComponent(RESOLVER)}`;
        const starting = startServer(root);
        process.env.NODE_OPTIONS = before;
        const server = await starting;
        t.after(server.close);

        const form = await fetch(server.url);
        const [, field, token] = /name="(authenticity_token|csrfmiddlewaretoken)" value="(.*?)"/.exec(
          await form.text(),
        );
        const cookie = form.headers
          .getSetCookie()
          .map((each) => each.split(";")[0])
          .join("; ");
        const body = new URLSearchParams({ [field]: token });
        const post = async (origin) =>
          (await fetch(server.url, { method: "POST", body, headers: { cookie, origin } })).ok;
        assert.equal(await post(new URL(server.url).origin), true, target);
        // Django 3.2 does not look at Origin.
        if (name !== "Django") assert.equal(await post("http://other.test"), false);
        server.close();
      }
    },
  );
}

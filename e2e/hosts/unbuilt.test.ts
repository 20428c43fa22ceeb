// The rules that copy-deps writes, on the real servers.
import assert from "node:assert/strict";
import http from "node:http";
import { test } from "node:test";
import { bivy, installed, project, read } from "../../scripts/testing/scratch.ts";
import { open, resultOf } from "../support/browser.ts";
import { publish, SERVERS } from "./servers.ts";

const BASE = "/team/app/";
const LONG = `// ${"The same words again. ".repeat(100)}\n`;

/** With no cache and no unzipping between. */
const ask = (url, headers) =>
  new Promise((answered) =>
    http.get(url, { headers: { "accept-encoding": "gzip", ...headers }, agent: false }, (response) =>
      response.resume().on("end", () => answered({ status: response.statusCode, ...response.headers })),
    ),
  );

for (const [host, serve] of Object.entries(SERVERS)) {
  test(`an unbuilt site on ${host}`, async (t) => {
    const csp = { "frame-ancestors": ["'none'"] };
    const sources = ["ts", "mts", "tsx", "jsx"].map((ending) => `src/long.${ending}`);
    const root = project({
      ...installed("@kit/box", { "index.js": "export default 1;" }),
      ...Object.fromEntries(sources.map((name) => [name, LONG])),
      "package.json": { type: "module", bivy: { routes: "path", base: BASE, host, csp } },
      "src/main.ts": `import box from "@kit/box"; import "./long.ts"; window.result = [box as number, document.baseURI];`,
    });
    await bivy(root, "copy-deps");
    const url = (await serve(t, publish(root, BASE), BASE)) + BASE;
    const [box] = /vendor\/@kit\/box@[^"]+/.exec(read(root, "index.html"));
    const [manifest] = /vendor\/bivy-loader@notes\/\S+/.exec(read(root, "index.html"));

    await t.test("runs from a deep link, with its policy", async (t) => {
      assert.deepEqual(await resultOf(await open(t, `${url}orders/13/`)), [1, url]);
      assert.equal((await ask(`${url}orders/13/`))["content-security-policy"], "frame-ancestors 'none'");
    });

    await t.test("compresses the sources, and does not send them twice", async () => {
      for (const name of sources) {
        const { etag, "content-encoding": encoding, "last-modified": time } = await ask(url + name);
        assert.equal(encoding, "gzip", name);
        assert.equal(
          (await ask(url + name, { "if-none-match": etag, "if-modified-since": time })).status,
          304,
        );
      }
    });

    await t.test("keeps only the packages for good", async () => {
      assert.match((await ask(url + box))["cache-control"], /max-age=31536000/);
      for (const name of ["", "src/main.ts", manifest])
        assert.equal((await ask(url + name))["cache-control"], "no-cache", name);
    });

    await t.test("answers a missing file with a 404 that is not kept", async () => {
      for (const name of ["src/gone.ts", box.replace(/\.js$/, "-gone.js"), "vendor/gone"]) {
        const { status, "cache-control": cache } = await ask(url + name);
        assert.deepEqual([name, status, cache], [name, 404, undefined]);
      }
    });
  });
}

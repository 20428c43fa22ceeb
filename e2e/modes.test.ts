import assert from "node:assert/strict";
import path from "node:path";
import { it } from "node:test";
import {
  bivy,
  bivyFails,
  installed,
  pageWith,
  project,
  read,
  snapshot,
  startServer,
  write,
} from "../scripts/testing/scratch.ts";
import { serveStatic } from "../scripts/testing/static-server.ts";
import { open, resultOf, shows } from "./support/browser.ts";

const giving = (...names) =>
  Object.fromEntries(names.map((name) => [name, `export default "${path.parse(name).name} value";`]));

const FILES = {
  "package.json": {
    type: "module",
    imports: {
      "#env": {
        development: "./env/development.ts",
        production: "./env/production.ts",
        staging: "./env/staging.ts",
      },
      "#log": { development: "./env/loud.ts", production: "./env/quiet.ts" },
      "#api/*": { staging: { browser: "kit/*" }, default: "./env/*.ts" },
    },
  },
  ...giving(
    ...["development", "production", "staging", "loud", "quiet", "client"].map((name) => `env/${name}.ts`),
  ),
  ...installed("kit", giving("wrong.js", "debug.js", "small.js"), {
    type: "module",
    exports: { "./client": { staging: "./wrong.js", development: "./debug.js", production: "./small.js" } },
  }),
  "src/env.worker.ts": `import env from "#env"; postMessage(env);`,
  "src/main.ts": `import env from "#env"; import log from "#log"; import api from "#api/client";
    const url = new URL("./env.worker.ts", import.meta.url);
    const worker = globalThis.__bivy?.startWorker(url, {}) ?? new Worker(url, { type: "module" });
    worker.onmessage = ({ data }) => (window.result = [env, data, log, api].join(" ").replaceAll(" value", ""));`,
};

async function resultAt(t, starting) {
  const server = await starting;
  t.after(server.close);
  return resultOf(await open(t, server.url));
}
const textIn = (root, folder) => Object.values(snapshot(path.join(root, folder))).join();

it("a mode chooses among the project's own imports, and leaves nothing behind for the next", async (t) => {
  const root = project(FILES);
  for (const [flags, expected, foreign] of [
    [["--mode", "staging"], "staging staging quiet small", /(production|development) value/],
    [[], "production production quiet client", /staging/],
  ]) {
    await bivy(root, "copy-deps", ...flags);
    assert.equal(await resultAt(t, serveStatic(root)), expected);
    await bivy(root, "build", ...flags);
    assert.equal(await resultAt(t, serveStatic(path.join(root, "dist"))), expected);
    assert.doesNotMatch(read(root, "index.html") + textIn(root, "dist"), foreign);
  }
  await bivy(root, "copy-deps", "--check");
  assert.match(await bivyFails(root, "copy-deps", "--check", "--mode", "staging"), /Out of date/);
});

it("a build copies all of a web root but the other modes' files", async () => {
  const imports = { "#env": { staging: "./web/staging.js", default: "./web/production.js" } };
  const root = project({
    "package.json": { imports, bivy: { webRoot: "web" } },
    "web/index.html": pageWith('<script type="module">import env from "#env"; alert(env);</script>'),
    "web/staging.js": `export { default } from "./keys.json" with { type: "json" };`,
    "web/keys.json": `"staging value"`,
    ...giving("web/production.js", "web/other.js"),
  });
  await bivy(root, "build");
  assert.deepEqual(
    new Set(textIn(root, "dist").match(/\w+ value/g)),
    new Set(["other value", "production value"]),
  );
});

it("a server's site keeps earlier builds of the same mode only", async () => {
  const settings = { fragments: { "bivy.html": ["src/main.ts"] } };
  const root = project({ ...FILES, "package.json": { ...FILES["package.json"], bivy: settings } });
  await bivy(root, "build", "--mode", "staging");
  write(root, { "env/staging.ts": `export default "newer value";` });
  await bivy(root, "build", "--mode", "staging");
  assert.match(textIn(root, "bivy-assets"), /staging value/);
  await bivy(root, "build");
  assert.doesNotMatch(textIn(root, "bivy-assets"), /staging|newer value/);
});

it("npm start serves a mode, and leaves the pages on disk fit to deploy", async (t) => {
  const root = project(FILES);
  assert.equal(
    await resultAt(t, startServer(root, "serve", "--mode", "staging")),
    "staging staging loud debug",
  );
  await bivy(root, "copy-deps", "--check");
});

it("npm start never serves production's values in place of another mode's", async (t) => {
  const root = project({
    ...FILES,
    "src/main.ts": `import env from "#env"; import "kit/client"; document.body.append(env);`,
    "node_modules/kit/debug.js": `import "absent";`,
  });
  const server = await startServer(root);
  t.after(server.close);
  const page = await open(t, server.url);
  await shows(page, "development value");
  write(root, { "env/development.ts": `import "./gone.ts"; export default 1;` });
  await shows(page, 'Cannot find "./gone.ts"');
});

it("explains a mode that cannot work", async () => {
  const imports = { "#env": { staging: "./gone.ts", default: "./env/production.ts" } };
  const root = project({ ...FILES, "package.json": { imports }, "src/main.ts": `import "#env";` });
  assert.match(await bivyFails(root, "build", "--mode", "browser"), /--mode cannot be "browser"/);
  assert.match(
    await bivy(root, "copy-deps", "--mode", "stagign"),
    /no condition "stagign".*\n.*production, staging\./,
  );
  assert.match(
    await bivyFails(root, "copy-deps", "--mode", "staging"),
    /"#env".*main\.ts:1\.\n.*in the mode staging/,
  );
});

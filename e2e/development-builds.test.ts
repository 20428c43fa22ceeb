import assert from "node:assert/strict";
import path from "node:path";
import { it } from "node:test";
import { hashSource } from "../scripts/pages/csp.ts";
import {
  bivy,
  ENTRY,
  installed,
  pageWith,
  project,
  read,
  snapshot,
  startServer,
  write,
} from "../scripts/testing/scratch.ts";
import { serveStatic } from "../scripts/testing/static-server.ts";
import { eventually, open, resultOf, shows } from "./support/browser.ts";

const byCondition = (ending) => ({ development: `./dev.${ending}`, default: `./prod.${ending}` });

const FILES = {
  "package.json": { type: "module", imports: { "#own": byCondition("ts") }, bivy: { integrity: true } },
  "dev.ts": `export default "development";`,
  "prod.ts": `export default "production";`,
  ...installed("by-env", {
    "index.js": `module.exports = process.env.NODE_ENV === "production" ? require("./a.js") : require("./b.js");`,
    "a.js": `module.exports = { mode: "production" };`,
    "b.js": `module.exports = { mode: "development" };`,
  }),
  ...installed(
    "@scope/by-condition",
    { "dev.js": `export default "development";`, "prod.js": `export default "production";` },
    { type: "module", exports: byCondition("js") },
  ),
  ...installed("user", { "index.js": `export { default } from "by-env";` }, { type: "module" }),
  ...installed("same", { "index.js": `export default 1;` }, { type: "module" }),
  "index.html": pageWith(
    `<script type="module">import env from "by-env"; window.inline = env;</script>${ENTRY}`,
  ),
  "src/mode.worker.ts": `import env from "by-env"; postMessage(env.mode);`,
  "src/main.ts": `import env from "by-env"; import viaUser from "user"; import "same"; import own from "#own";
    const lazy = (await import("@scope/by-condition")).default;
    const url = new URL("./mode.worker.ts", import.meta.url);
    const worker = globalThis.__bivy?.startWorker(url, {}) ?? new Worker(url, { type: "module" });
    worker.onmessage = ({ data }) => (window.result = [env.mode, lazy, own, data, env === viaUser && env === window.inline]);`,
};
const inMode = (mode) => [mode, mode, mode, mode, true];

it("npm start serves development builds, and leaves on disk what copy-deps writes", async (t) => {
  const root = project(FILES);
  await bivy(root, "copy-deps");
  const onDisk = () => [read(root, "index.html"), snapshot(path.join(root, "vendor"))];
  const before = onDisk();

  for (const _ of ["converted", "from the cache"]) {
    const server = await startServer(root);
    t.after(server.close);
    const page = await open(t, server.url);
    assert.deepEqual(await resultOf(page), inMode("development"));
    assert.deepEqual(page.errors, []);
    const isInVendor = (name) =>
      Object.keys(before[1]).some(
        (file) => file.startsWith(name) && page.requests.includes(`${server.url}vendor/${file}`),
      );
    assert.deepEqual([isInVendor("same@"), isInVendor("by-env@")], [true, false]);
    server.close();
  }
  assert.deepEqual(onDisk(), before);
  await bivy(root, "copy-deps", "--check");

  const site = await serveStatic(root);
  t.after(site.close);
  assert.deepEqual(await resultOf(await open(t, site.url)), inMode("production"));
});

it("follows a change to a file that only the development build has, and does without a broken one", async (t) => {
  const root = project({
    "package.json": { workspaces: ["kit"] },
    ...installed(
      "kit",
      { "dev.js": `export default "one";`, "prod.js": `export default "for production";` },
      { exports: byCondition("js") },
      "kit",
    ),
    "src/main.ts": `import kit from "kit"; document.body.append(kit);`,
  });
  const server = await startServer(root);
  t.after(server.close);
  const page = await open(t, server.url);
  await shows(page, "one");
  write(root, { "kit/dev.js": `export default "two";` });
  await shows(page, "two");
  write(root, { "kit/dev.js": `export { default } from "absent";` });
  await shows(page, "for production");
  await eventually(() => assert.match(server.child.output, /a development build has a fault\.\n.*"absent"/));
  write(root, { "kit/dev.js": `export default "three";` });
  await shows(page, "three");
});

it("keeps a policy's hash of the import map true", async (t) => {
  const root = project({
    ...FILES,
    "index.html": pageWith(ENTRY, "<!-- policy -->"),
    "src/main.ts": `import "by-env"; window.result = import.meta.resolve(["by", "env"].join("-"));`,
  });
  await bivy(root, "copy-deps");
  const text = read(root, "index.html");
  const hash = hashSource(/"importmap"[^>]*>([^<]*)/.exec(text)[1]);
  const policy = `<meta http-equiv="Content-Security-Policy" content="script-src 'self' ${hash}" />`;
  write(root, { "index.html": text.replace("<!-- policy -->", policy) });
  const server = await startServer(root);
  t.after(server.close);
  assert.match(await resultOf(await open(t, server.url)), /vendor\/by-env@/);
});

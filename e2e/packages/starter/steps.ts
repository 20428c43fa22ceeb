// What the tests of clones, new projects and upgrades share.
import assert from "node:assert/strict";
import { once } from "node:events";
import path from "node:path";
import { commitAll, git } from "../../../scripts/testing/repositories.ts";
import { emptyFolder, launch, read, run, write } from "../../../scripts/testing/scratch.ts";
import { serveStatic } from "../../../scripts/testing/static-server.ts";
import { eventually, open, shows } from "../../support/browser.ts";
import { npm } from "../npm.ts";

export const manifestOf = (root) => JSON.parse(read(root, "package.json"));
export const trackedIn = async (root) => (await git(root, "ls-files")).trim().split("\n");

/** The project on another machine: only what is committed. */
export async function cloneOf(root) {
  const clone = emptyFolder();
  await git(await commitAll(root), "clone", "--quiet", ".", clone);
  return clone;
}

async function expectTexts(t, url, texts) {
  const page = await open(t, url);
  for (const text of texts) await shows(page, text);
  assert.deepEqual(page.errors, []);
}

export async function expectPage(t, folder, ...texts) {
  const site = await serveStatic(folder);
  t.after(site.close);
  await expectTexts(t, site.url, texts);
}

/** On a static server, under `npm start` and built, each by the project's own Bivy. Gives what `npm start` printed. */
export async function expectEveryWay(t, root, texts, command = "scripts/bivy.js") {
  for (const [name, folder] of Object.entries({ "copy-deps": root, build: path.join(root, "dist") })) {
    const { status, output } = await run(root, process.execPath, [command, name]);
    assert.equal(status, 0, output);
    await expectPage(t, folder, ...texts);
  }
  const server = launch(root, process.execPath, [command, "serve", "--port", "0"]);
  const closed = once(server, "close");
  try {
    await eventually(() => assert.match(server.output, /http:\S+\s/));
    await expectTexts(t, /http:\S+/.exec(server.output)[0], texts);
    return server.output;
  } finally {
    server.kill();
    await closed;
  }
}

/** An app that uses each reusable part. `from` gives a part's specifier. */
export const usingParts = (from) => ({
  "src/main.ts": `import { h, render } from "preact";
import { startIslands } from "${from("islands")}";
import { lazy } from "${from("lazy")}";
import { pageRoutes, useRoute } from "${from("routes")}";
import { useTheme } from "${from("theme")}";
import { startWorker } from "${from("worker")}";

const add = (html: string) => document.body.insertAdjacentHTML("beforeend", html);
const Late = lazy(async () => (await import("./late.ts")).default);
const routes = pageRoutes();
function App() {
  const [theme] = useTheme();
  return h("p", null, "Theme: " + theme + ". Route: " + typeof useRoute(routes) + ". ", h(Late, { who: "Lazy" }));
}
render(h(App, null), document.querySelector("#app")!);

add('<p data-island="late"><script type="application/json">{ "who": "Island" }</script></p>');
startIslands({ late: () => import("./late.ts") });

const worker = startWorker(new URL("./sum.worker.ts", import.meta.url));
worker.onmessage = ({ data }) => add("<p>Worker: " + data + "</p>");
worker.postMessage(2);
`,
  "src/late.ts": `import { useState } from "preact/hooks";
export default ({ who }: { who: string }) => useState(who + " is here")[0];
`,
  "src/sum.worker.ts": `import { h } from "preact";
onmessage = ({ data }: MessageEvent<number>) => postMessage(h("b", null).type + String(data + 1));
`,
});
export const PARTS_SHOW = ["Theme: system. Route: object.", "Lazy is here", "Island is here", "Worker: b3"];

/** Both name Preact 10 as their peer. */
export const ECOSYSTEM = ["wouter-preact@3", "@tanstack/preact-query@5"];
export const ECOSYSTEM_APP = {
  "src/main.ts": `import { QueryClient, QueryClientProvider, useQuery } from "@tanstack/preact-query";
import { h, render } from "preact";
import { Route } from "wouter-preact";
const Answer = () => useQuery({ queryKey: ["a"], queryFn: async () => "Queried in a route" }).data;
render(h(QueryClientProvider, { client: new QueryClient() }, h(Route, { component: Answer })), document.body);
`,
};

export async function expectEcosystem(t, root) {
  await npm(root, "install", "--prefer-offline", ...ECOSYSTEM);
  await npm(write(root, ECOSYSTEM_APP), "run", "copy-deps");
  await expectPage(t, root, "Queried in a route");
}

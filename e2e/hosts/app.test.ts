// A whole app, in a browser, on the real servers.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { bivy, ENTRY, HOME, pageWith, project, read } from "../../scripts/testing/scratch.ts";
import { open, shows } from "../support/browser.ts";
import { publish, SERVERS } from "./servers.ts";

const BASE = "/team/app/";
const SEGMENT = "Zoë & co/50%?.txt";

const MAIN = `import { html } from "htm/preact";
import { render } from "preact";
import { pageRoutes, useRoute, type Routes } from "./routes.ts";

function App({ routes }: { routes: Routes }) {
  return html\`<p>At [\${useRoute(routes).join("|")}]</p>
    <button onClick=\${() => routes.go(["people", ${JSON.stringify(SEGMENT)}])}>Go</button>\`;
}
render(html\`<\${App} routes=\${pageRoutes()} />\`, document.body.appendChild(document.createElement("main")));
import("./later.ts");`;

const app = (settings) =>
  project(
    {
      "package.json": { type: "module", bivy: settings },
      "index.html": pageWith(ENTRY, '<link rel="icon" href="data:," />'),
      "src/main.ts": MAIN,
      "src/later.ts": 'document.body.append("Loaded later" as string);',
      "src/routes.ts": read(HOME, "src/lib/routes.ts"),
    },
    ["preact", "htm"],
  );

async function reloadDeepLink(t, url) {
  const page = await open(t, url);
  await shows(page, "At []");
  await page.click("button");
  await shows(page, `At [people|${SEGMENT}]`);
  await page.reload();
  await shows(page, `At [people|${SEGMENT}]`);
  await shows(page, "Loaded later");
  return page;
}

for (const [host, serve] of Object.entries(SERVERS)) {
  test(`a built app's deep link survives a reload on ${host}`, async (t) => {
    const root = app({ routes: "path", base: BASE, host });
    await bivy(root, "build");
    const url = (await serve(t, publish(path.join(root, "dist"), BASE), BASE)) + BASE;

    const page = await reloadDeepLink(t, url);
    assert.match(page.url(), /\/team\/app\/people\/[^/#]+\/$/);
    await page.goto(page.url().slice(0, -1));
    await shows(page, `At [people|${SEGMENT}]`);
    assert.deepEqual(page.errors, []);
  });
}

test("nginx serves the unbuilt folder with no rules at all", async (t) => {
  const root = app({});
  await bivy(root, "copy-deps");
  const url = (await SERVERS.nginx(t, publish(root, BASE), BASE)) + BASE;
  assert.equal((await fetch(`${url}src/main.ts`)).headers.get("content-type"), "video/mp2t");
  assert.deepEqual((await reloadDeepLink(t, url)).errors, []);
});

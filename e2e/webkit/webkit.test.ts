// A smoke test in WebKit, through Debian's webkit2gtk-driver. It needs a display, such as xvfb-run gives.
import assert from "node:assert/strict";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import { after, before, it } from "node:test";
import { copyOfApp, launch, project, WAYS, write } from "../../scripts/testing/scratch.ts";
import { cases, casesProject } from "../formats/project.ts";
import { site as releaseSite, whole } from "../releases/site.ts";
import { eventually } from "../support/browser.ts";
import { age } from "../support/hosts.ts";

let driver, address;

async function command(method, route, body) {
  const response = await fetch(address + route, { method, body: body && JSON.stringify(body) });
  const { value } = await response.json();
  assert.ok(response.ok, JSON.stringify(value));
  return value;
}

const evaluate = (expression) =>
  command("POST", "/execute/async", {
    script: `(async () => ${expression})().then(arguments[0], (error) => arguments[0](String(error)))`,
    args: [],
  });

before(async () => {
  const probe = net.createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  // With no locale set, WebKit reports its language as "C", which Intl refuses.
  driver = launch(".", "WebKitWebDriver", [`--port=${port}`], { LC_ALL: "en_US.UTF-8", LANGUAGE: "en_US" });
  address = `http://127.0.0.1:${port}`;
  await eventually(() => command("GET", "/status"));
  const { sessionId, capabilities } = await command("POST", "/session", { capabilities: {} });
  console.log(`${capabilities.browserName} ${capabilities.browserVersion}`);
  address += `/session/${sessionId}`;
});

after(async () => {
  await command("DELETE", "").finally(() => driver.kill());
  for (const stream of driver.stdio) stream.destroy();
});

for (const way of ["static server", "dist/"]) {
  it(`shows the viewer and its chart: ${way}`, async (t) => {
    const site = await WAYS[way](copyOfApp());
    t.after(site.close);
    await command("POST", "/url", { url: site.url });
    const state = `[document.querySelectorAll("canvas").length, navigator.language, document.body.innerText]`;
    await eventually(async () => {
      const [charts, ...rest] = await evaluate(state);
      assert.equal(charts, 1, rest.join("\n"));
    });
    assert.ok((await evaluate(`Number(document.querySelector("data[data-days]").value)`)) > 60);
    assert.ok(!site.requests.some((name) => name.endsWith("/strip.js")));
  });

  it(`runs every format: ${way}`, async (t) => {
    const site = await WAYS[way](casesProject());
    t.after(site.close);
    await command("POST", "/url", { url: site.url });
    await eventually(async () => assert.equal(await evaluate("window.cases?.length"), cases.length));
    for (const [index, { title, expected }] of cases.entries()) {
      assert.deepEqual(await evaluate(`(await window.cases[${index}]()).default`), expected, title);
    }
  });
}

it("shows each edit on a static server, also within one second", async (t) => {
  const root = project();
  const site = await WAYS["static server"](root, { bySecond: true });
  t.after(site.close);
  const second = new Date(Date.now() + 60_000);
  for (const word of ["one", "two"]) {
    write(root, { "src/main.ts": `window.result = "${word}" as string;` });
    fs.utimesSync(`${root}/src/main.ts`, second, second);
    await command("POST", "/url", { url: `${site.url}?${word}` });
    await eventually(async () => assert.equal(await evaluate("window.result"), word));
  }
});

for (const way of ["copy-deps", "build"]) {
  it(`${way}: an open tab and a returning visitor get the next release`, async (t) => {
    const app = releaseSite(way);
    const shows = (n) => eventually(async () => assert.deepEqual(await evaluate("window.result"), whole(n)));
    await app.release(1);
    age(app.folder);
    const { url } = await app.serve(t);
    await command("POST", "/url", { url });
    await shows(1);
    await app.release(2);
    await evaluate("void window.load()");
    await shows(2);
    await command("POST", "/url", { url: "about:blank" });
    await command("POST", "/url", { url });
    await shows(2);
  });
}

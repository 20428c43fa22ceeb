import assert from "node:assert/strict";
import path from "node:path";
import { it } from "node:test";
import {
  emptyFolder,
  ENTRY,
  HOME,
  installed,
  link,
  pageWith,
  project,
  read,
  startServer,
  write,
} from "../scripts/testing/scratch.ts";
import { eventually, open, resultOf, shows } from "./support/browser.ts";

const says = (expression) => `document.body.append(${expression} as string);`;

async function start(t, files, linked) {
  const root = project(files, linked);
  const server = await startServer(root);
  t.after(server.close);
  return { root, page: await open(t, server.url) };
}

it("reloads on a change, vendors a new import, and follows a workspace", async (t) => {
  const { root, page } = await start(t, {
    "package.json": { workspaces: ["kit"] },
    ...installed("kit", { "index.ts": `export default "kit one";` }, { exports: "./index.ts" }, "kit"),
    "src/main.ts": says('"first"'),
  });
  await shows(page, "first");
  write(root, { "src/main.ts": says('"second"') });
  await shows(page, "second");
  write(root, { "src/main.ts": `import kit from "kit"; ${says("kit")}` });
  await shows(page, "kit one");
  write(root, { "kit/index.ts": `export default "kit two";` });
  await shows(page, "kit two");
  assert.deepEqual(page.errors, []);
});

it("swaps linked and imported CSS with no reload", async (t) => {
  const { root, page } = await start(t, {
    "index.html": pageWith(ENTRY, '<link rel="stylesheet" href="a.css" />'),
    "a.css": "body { order: 1 }",
    "src/b.css": "body { z-index: 1 }",
    "src/main.ts": `import "./b.css"; window.result = Math.random();`,
  });
  const visit = await resultOf(page);
  const style = () =>
    page.evaluate(() => [getComputedStyle(document.body).order, getComputedStyle(document.body).zIndex]);
  for (const n of ["2", "3"]) {
    write(root, { "a.css": `body { order: ${n} }`, "src/b.css": `body { z-index: ${n} }` });
    await eventually(async () => assert.deepEqual(await style(), [n, n]));
  }
  assert.equal(await resultOf(page), visit);
});

it("shows errors with file and line, and recovers", async (t) => {
  const { root, page } = await start(t, { "src/main.ts": "\nconst = 1;" });
  await shows(page, "Syntax error at src/main.ts:2");
  write(root, { "src/main.ts": `\n\nimport word from "later"; ${says("word")}` });
  await shows(page, `Cannot find "later", imported by src/main.ts:3.`);
  write(root, {
    ...installed("later", { "index.js": `export default "installed";` }),
    "package.json": { dependencies: { later: "1" } },
  });
  await shows(page, "installed");
  write(root, { "src/main.ts": "type A = 1;\nthrow new Error('thrown');" });
  await shows(page, "Error: thrown\nat src/main.ts:2");
});

it("sees a save in a library that was copied into a vendor folder, and prints only the packages that change", async (t) => {
  const root = project({
    ...installed("first", { "index.js": "export default 1;" }),
    ...installed("second", { "index.js": "export default 2;" }),
    "src/vendor/lib@2/word.ts": `export default "one";`,
    "src/main.ts": `import "first"; import word from "./vendor/lib@2/word.ts"; document.body.append(word);`,
  });
  const server = await startServer(root);
  t.after(server.close);
  const page = await open(t, server.url);
  await shows(page, "one");
  server.child.output = "";
  write(root, { "src/vendor/lib@2/word.ts": `import "second"; export default "two";` });
  await shows(page, "two");
  assert.match(server.child.output, /second +1\.0\.0[^]*now holds 2 packages/);
  assert.doesNotMatch(server.child.output, /first/);
});

it("shows a rejection that has no stack, and why a linked folder is not served", async (t) => {
  const root = project({ "src/main.ts": `Promise.reject(new DOMException("No camera", "NotFoundError"));` });
  const server = await startServer(root);
  t.after(server.close);
  const page = await open(t, server.url);
  await shows(page, "NotFoundError: No camera");
  assert.doesNotMatch(await page.$eval("#bivy-error", (box) => box.textContent), /undefined/);
  link(write(emptyFolder(), { "a.ts": "export {};" }), path.join(root, "src/linked"));
  write(root, { "src/main.ts": `import "./linked/a.ts";` });
  await shows(page, "a.ts is not served, since a link leads it outside the project.");
});

it("serves the app at a path route, where a fragment link stays on the page", async (t) => {
  const routes = read(HOME, "src/lib/routes.ts");
  const source = `import { pageRoutes } from "./routes.ts"; document.body.innerHTML = '<a href="#part">' + pageRoutes().current().join() + "</a>";`;
  const { page } = await start(
    t,
    { "package.json": { bivy: { routes: "path" } }, "src/routes.ts": routes, "src/main.ts": source },
    ["preact"],
  );
  await page.goto(`${page.url()}vendor/acme/`);
  await shows(page, "vendor,acme");
  await page.click("a");
  assert.equal(await page.evaluate(() => location.pathname + location.hash), "/vendor/acme/#part");
});

it("loads preact/debug, on the app's own Preact", async (t) => {
  const source = `import { h, render } from "preact"; try { render(h("p", { onClick: 1 }), document.body); } catch (error) { window.result = error.message; }`;
  const { page } = await start(t, { "src/main.ts": source }, ["preact"]);
  assert.match(await resultOf(page), /"onClick" property should be a function/);
});

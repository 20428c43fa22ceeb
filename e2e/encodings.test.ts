// Files as people's editors save them. Each works in every mode, or a command names the file and the cause.
import assert from "node:assert/strict";
import { it } from "node:test";
import {
  bivy,
  bivyFails,
  ENTRY,
  installed,
  pageWith,
  project,
  startServer,
  WAYS,
} from "../scripts/testing/scratch.ts";
import { eventually, open, resultOf } from "./support/browser.ts";

const withBom = (text) => `\ufeff${text}`;
const utf16 = (text) => Buffer.from(withBom(text), "utf16le");
const legacy = (text) => Buffer.from(text, "latin1");

const APP = {
  "index.html": pageWith(
    `<p>café</p><script src="classic.js"></script>${ENTRY}`,
    '<link rel="stylesheet" href="linked.css" />',
  ),
  "classic.js": 'var classic = "café";',
  "linked.css": 'p { --linked: "café" }',
  "src/imported.css": '@import "nested.css";\np { --imported: "café" }',
  "src/first.css": 'p { --first: "café" }',
  "src/nested.css": 'p { --nested: "café" }',
  "src/data.json": '"café"',
  "src/plain.js": 'export default "café";',
  "src/main.ts": `import "./imported.css"; import "./first.css"; import "styled/style.css";
import data from "./data.json" with { type: "json" }; import plain from "./plain.js";
const p = document.querySelector("p")!, own: string = "café";
setInterval(() => {
  const styles = ["linked", "imported", "first", "nested", "package"].map((name) => getComputedStyle(p).getPropertyValue("--" + name));
  if (styles[3]) window.result = [own, plain, data, classic, p.textContent, ...styles.map((text) => text.slice(1, -1).replace(/.e9/, "é"))];
}, 10);`,
};
const PACKAGE = installed("styled", { "style.css": utf16('p { --package: "café" }') });
const savedAs = (encode, names = Object.keys(APP)) =>
  project({ ...APP, ...PACKAGE, ...Object.fromEntries(names.map((name) => [name, encode(APP[name])])) });
const allBut = (...left) => Object.keys(APP).filter((name) => !left.includes(name));

for (const [way, serve] of Object.entries(WAYS)) {
  it(`${way}: every kind of file may start with a byte-order mark`, async (t) => {
    const site = await serve(savedAs(withBom));
    t.after(site.close);
    const page = await open(t, site.url);
    assert.deepEqual(await resultOf(page), Array(10).fill("café"));
    assert.equal(await page.evaluate(() => document.compatMode), "CSS1Compat");
  });
}

it("each command names each file that is in a legacy encoding", async (t) => {
  const names = allBut("src/nested.css", "src/first.css").sort();
  const root = savedAs(legacy, names);
  const namedIn = (output) => [...output.matchAll(/(\S+):\d+ is not UTF-8/g)].map(([, name]) => name).sort();
  for (const command of ["copy-deps", "copy-deps", "build"])
    assert.deepEqual(namedIn(await bivy(root, command)), names);
  const server = await startServer(root);
  t.after(server.close);
  await fetch(server.url);
  await eventually(() => assert.deepEqual(namedIn(server.child.output), names));
});

it("a page may be in the legacy encoding that it declares, but for the code in it", async () => {
  const pageOf = (body) => ({ "index.html": legacy(pageWith(body).replace("utf-8", "windows-1252")) });
  assert.doesNotMatch(await bivy(project(pageOf(`café${ENTRY}`)), "build"), /Warning/);
  const inline = pageOf('<script type="module">console.log("café")</script>');
  assert.match(await bivy(project(inline), "build"), /index\.html:8 is not UTF-8/);
});

it("UTF-16 stops a command in a module or JSON, and is a warning in a sheet or a classic script", async () => {
  const namedIn = (output) =>
    [...output.matchAll(/(\S+) is saved as UTF-16/g)].map(([, name]) => name).sort();
  const [fatal, others] = [
    ["src/data.json", "src/plain.js"],
    ["classic.js", "linked.css", "src/nested.css"],
  ];
  for (const command of ["copy-deps", "build"]) {
    const output = await bivyFails(savedAs(utf16, fatal), command);
    assert.deepEqual(namedIn(output), fatal);
    assert.equal(output.trim().split("\n\n").length, 2, output);
    assert.deepEqual(
      namedIn(
        await bivy(
          savedAs((text) => utf16(text).swap16(), others),
          command,
        ),
      ),
      others,
    );
  }
  assert.match(
    await bivyFails(project({ "package.json": utf16("{}") }), "build"),
    /package\.json is saved as UTF-16/,
  );
});

// A build runs modules in the order of the source. With Node as the judge, many graphs take little time.
import assert from "node:assert/strict";
import path from "node:path";
import { it } from "node:test";
import { pathToFileURL } from "node:url";
import { buildProd } from "../../scripts/prod/build-prod.ts";
import { pageWith, project, read } from "../../scripts/testing/scratch.ts";
import { randomFrom, seeds } from "./random.ts";

function graphOf(random) {
  const count = random.between(3, 10);
  const awaits = random.chance(0.2);
  const files = {};
  for (let index = 0; index < count; index++) {
    const [head, lazy] = [[], []];
    for (let edge = random.between(1, 3); edge > 0; edge--) {
      const to = random.between(random.chance(0.15) ? 0 : Math.min(index + 1, count - 1), count - 1);
      if (to === index) continue;
      const from = `"./m${to}.js"`;
      const statics = [
        `export * as all${index}_${edge} from ${from};`,
        `import ${from};`,
        `export * from ${from};`,
        `export { go as go${index}_${edge} } from ${from};`,
      ];
      if (random.chance(0.4)) lazy.push(`await (await import(${from})).go();`);
      else if (random.chance(0.5)) head.push(random.pick(statics));
      else {
        head.push(`import { go as go${edge} } from ${from};`);
        lazy.push(`await go${edge}();`);
      }
    }
    files[`m${index}.js`] = `${head.join("\n")}
      ${awaits && random.chance(0.3) ? "await null;" : ""}
      ${random.chance(0.8) ? `globalThis.trace.push(${index});` : ""}
      ${index === 0 ? "globalThis.go = go;" : ""}
      let isDone = false;
      export async function go() { if (isDone) return; isDone = true; ${lazy.join(" ")} }`;
  }
  const entries = [...(random.chance(0.3) ? [`m${random.between(1, count - 1)}.js`] : []), "m0.js"];
  const tags = entries.map((entry) => `<script type="module" src="${entry}"></script>`);
  return { files: { ...files, "index.html": pageWith(tags.join("")) }, awaits };
}

async function traceOf(folder) {
  globalThis.trace = [];
  for (const [, url] of read(folder, "index.html").matchAll(/<script type="module" src="([^"]+)"/g))
    await import(pathToFileURL(path.join(folder, url)).href);
  globalThis.trace.push("started");
  await globalThis.go();
  return globalThis.trace;
}

for (const seed of seeds(40)) {
  it(`seed ${seed}`, { timeout: 60_000 }, async (t) => {
    const { files, awaits } = graphOf(randomFrom(seed));
    const root = project(files);
    t.mock.method(console, "log", () => {});
    const warn = t.mock.method(console, "warn", () => {});
    await buildProd(root, {});
    if (warn.mock.callCount() > 0) assert.ok(awaits, `${warn.mock.calls[0].arguments}`);
    const [native, built] = [await traceOf(root), await traceOf(path.join(root, "dist"))];
    // In a build, the imports after a module that awaits wait too.
    const comparable = (trace) => (awaits ? trace.toSorted() : trace).join(" ");
    assert.equal(
      comparable(built),
      comparable(native),
      JSON.stringify(files, null, 1).replaceAll(/\\n */g, " "),
    );
  });
}

it("a chain of 2,500 imports, half of it shared by lazy modules", async (t) => {
  const count = 2500;
  const link = (index) =>
    index < count - 1 ? `import "./${index + 1}.js";` : "globalThis.trace.push(`end`); export {};";
  const root = project({
    ...Object.fromEntries(Array.from({ length: count }, (_, index) => [`${index}.js`, link(index)])),
    "first.js": "globalThis.trace.push(`first`); export {};",
    "page.js": `import "./first.js"; import "./0.js";`,
    "main.js": `globalThis.go = () => import("./page.js"); globalThis.never = () => import("./${count / 2}.js");`,
    "index.html": pageWith(`<script type="module" src="main.js"></script>`),
  });
  t.mock.method(console, "log", () => {});
  await buildProd(root, {});
  assert.deepEqual(await traceOf(path.join(root, "dist")), ["started", "first", "end"]);
});

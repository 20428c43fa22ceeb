import assert from "node:assert/strict";
import { resolveObjectURL } from "node:buffer";
import { it } from "node:test";
import { normalized } from "../../strip/plan.ts";
import { planStrip } from "../../strip/strip.ts";
import { link } from "./link.ts";

const SITE = "https://site.test/";

function modulesOf(sources) {
  const entries = Object.entries(sources).map(([name, source]) => {
    const { plan } = planStrip(normalized(source), name.endsWith(".ts"));
    const targets = new Map(
      plan.sites.flatMap((site) => (site[3] ? [[site, new URL(site[3], SITE).href]] : [])),
    );
    return [SITE + name, { ...plan, url: SITE + name, source, targets, ownTargets: [...targets.values()] }];
  });
  return new Map(entries);
}

for (const [what, sources, sharesModules, leftToBrowser] of [
  ["nothing, unless modules are shared", { "a.js": 'import "./b.js";', "b.js": "" }, false, []],
  ["plain modules", { "a.js": 'import "./b.js";', "b.js": 'import "./a.js";' }, true, ["a.js", "b.js"]],
  [
    "what TypeScript imports",
    { "a.js": 'import "./b.ts";', "b.ts": 'import "./c.js";', "c.js": "" },
    true,
    ["c.js"],
  ],
  [
    "no cycle that reaches CSS",
    { "a.js": 'import "./b.js"; import "./c.css";', "b.js": 'import "./a.js";', "c.css": "" },
    true,
    [],
  ],
  ["no module that loads TypeScript later", { "a.js": 'import("./b.ts");' }, true, []],
]) {
  it(`leaves to the browser ${what}`, () => {
    const modules = modulesOf(sources);
    link(modules, `${SITE}a.js`, sharesModules);
    const native = [...modules.values()].filter(({ url, blob }) => blob === url);
    assert.deepEqual(
      native.map(({ url }) => url.slice(SITE.length)),
      leftToBrowser,
    );
  });
}

it("points imports at blobs, and `import` and `import.meta` at the loader", async () => {
  const modules = modulesOf({ "a.ts": 'import "./b.ts"; import(import.meta.url as string);', "b.ts": "" });
  const code = await resolveObjectURL(link(modules, `${SITE}a.ts`, false)).text();
  const [a, b] = [`"${SITE}a.ts"`, modules.get(`${SITE}b.ts`).blob];
  assert.equal(
    code,
    `import "${b}"; __bivy.importer(${a})(__bivy.meta(${a}).url          );\n//# sourceURL=${SITE}a.ts`,
  );
});

it("with no second import map, closes a cycle with a proxy that has all exports but a starred default", async () => {
  const modules = modulesOf({
    "a.ts": 'import "./b.ts"; export * from "./c.ts"; export const own = 1;',
    "b.ts": 'import "./a.ts";',
    "c.ts": 'export * from "./a.ts"; export const starred = 1; export default 2;',
  });
  link(modules, `${SITE}a.ts`, false);
  const proxy = await resolveObjectURL(modules.get(`${SITE}a.ts`).cycleUrl).text();
  const { __fill, ...names } = await import(`data:text/javascript,${encodeURIComponent(proxy)}`);
  assert.deepEqual(Object.keys(names), ["own", "starred"]);
  assert.equal(typeof __fill, "function");
});

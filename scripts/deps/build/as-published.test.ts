// A package must behave the same whether it is taken as published or bundled, so each case is run as well as read.
import assert from "node:assert/strict";
import { SourceMap } from "node:module";
import path from "node:path";
import { describe, it } from "node:test";
import { pathToFileURL } from "node:url";
import { transform } from "esbuild";
import { installed, project, read, snapshot, write } from "../../testing/scratch.ts";
import { copyDeps } from "../copy-deps.ts";

const projectWith = (files, others = {}) =>
  project({ ...installed("a", files, { type: "module" }), ...others, "src/main.ts": `import "a";` });

async function vendored(root) {
  const entry = path.join(root, (await copyDeps(root)).blocks["index.html"].map.imports.a);
  const folder = path.dirname(entry);
  const modules = Object.keys(snapshot(folder)).filter((name) => name.endsWith(".js"));
  const { default: value } = await import(pathToFileURL(entry).href);
  return { value, modules, code: read(folder, "a.js"), map: JSON.parse(read(folder, "a.js.map")) };
}

/** The place to which the map leads from the first `word` in the code. */
function originOf({ code, map }, word) {
  const before = code.slice(0, code.indexOf(word)).split("\n");
  const entry = new SourceMap(map).findEntry(before.length - 1, before.at(-1).length);
  return [entry.originalSource, entry.originalLine + 1, entry.originalColumn];
}

describe("a package of a few ES modules", () => {
  it("runs the module behind an empty re-export", async () => {
    const files = {
      "index.js": `export {\n// one\n} from "./b.js";\nexport default globalThis.ran;`,
      "b.js": "globalThis.ran = 1; export default 0;",
    };
    const { value, modules } = await vendored(projectWith(files));
    assert.deepEqual([value, modules], [1, ["a.js", "b.js"]]);
  });

  it("keeps its files and its licence notice, and loses its other comments", async () => {
    const source = [
      "#!/usr/bin/env node",
      "/*! a notice */",
      "import { part } from './lib/_.js';",
      "import b from 'b'; // a remark",
      "/**",
      " * A remark, with require(x) in it.",
      " */",
      "const text = `",
      "// é stays: require'",
      "`;",
      "export default [part, b, text];",
    ].join("\r\n");
    const b = installed("b", { "index.js": "module.exports = 2;" });
    const files = { "index.js": source, "lib/_.js": "export const part = 1;" };
    const result = await vendored(projectWith(files, b));
    assert.deepEqual(result.value, [1, 2, "\n// é stays: require'\n"]);
    assert.deepEqual(result.modules, ["a.js", "index.js"]);
    assert.match(result.code, /^\/\/ a@1\.0\.0\n[^]*a notice/);
    assert.doesNotMatch(result.code, /remark/);
    assert.deepEqual(originOf(result, "export default"), ["index.js", 11, 0]);
    assert.deepEqual(result.map.sourcesContent, [source]);
  });

  it("keeps its own source map, also when that changes", async () => {
    const options = { loader: "ts", sourcefile: "../src/a.ts", sourcemap: true, minify: true };
    const compiled = async (source) => {
      const { code, map } = await transform(source, options);
      return { "index.js": `${code}//# sourceMappingURL=maps/a.map\n//# debugId=1`, "maps/a.map": map };
    };
    const root = projectWith(await compiled("type T = 1;\n\nexport default  Math.PI;"));
    assert.deepEqual(originOf(await vendored(root), "Math"), ["src/a.ts", 3, 16]);
    write(root, { "node_modules/a/maps/a.map": (await compiled("export default Math.PI;"))["maps/a.map"] });
    assert.deepEqual(originOf(await vendored(root), "Math"), ["src/a.ts", 1, 15]);
  });

  it("keeps the order of its imports and its columns when it is minified", async () => {
    const source = `export { first } from "b";\nimport "c";\nexport default [globalThis.order, Math.PI];`;
    const { code, map } = await transform(source, { sourcefile: "a.src.js", sourcemap: true, minify: true });
    const files = { "index.js": `${code}//# sourceMappingURL=a.map`, "a.map": map };
    const result = await vendored(
      projectWith(files, {
        ...installed("b", { "index.js": `export const first = (globalThis.order = ["b"]);` }),
        ...installed("c", { "index.js": `export default globalThis.order.push("c");` }),
      }),
    );
    assert.deepEqual(result.value, [["b", "c"], Math.PI]);
    assert.match(result.code, /^export\{first\}from"\.\.\/b@/m);
    assert.deepEqual(originOf(result, "Math"), ["a.src.js", 3, 34]);
  });

  const one = "export const one = 1;";
  const needsBundler = {
    "a cycle that reads a name too soon": {
      "index.js": `import { early } from "./b.js";\nexport const late = 1;\nexport default early ?? 1;`,
      "b.js": `import { late } from "./index.js";\nexport const early = late;`,
    },
    "a require": { "index.js": `export default require("./b.js").one;`, "b.js": one },
    NODE_ENV: { "index.js": `export default Number(process.env.NODE_ENV === "production");` },
    "a global of Node": { "index.js": `export default Number(process.browser);` },
    JSON: { "index.js": `import one from "./b.json";\nexport default one;`, "b.json": "1" },
    "a CommonJS part": { "index.js": `export { default } from "./b.cjs";`, "b.cjs": "module.exports = 1;" },
    "a folder that is named like a file": {
      "index.js": `export { one as default } from "./b.js"; process.env.NODE_ENV;`,
      "b.js/index.js": one,
    },
    "a require that is passed on": {
      "index.js": `const load = require;\nexport default Number(Boolean(load));`,
    },
    "an import with a query": { "index.js": `export { one as default } from "./b.js?1";`, "b.js": one },
    "a map that is missing": { "index.js": `export default 1;\n//# sourceMappingURL=gone.map` },
  };
  for (const [what, files] of Object.entries(needsBundler)) {
    it(`is bundled if it has ${what}`, async () => {
      const { value, modules, code } = await vendored(projectWith(files));
      assert.deepEqual([value, modules], [1, ["a.js"]]);
      assert.match(code, /^export \{\n.* as default/m, "This is how esbuild ends a bundle.");
    });
  }

  it("is bundled if a setting names its format", async () => {
    const files = { "index.js": "const unused = /* @__PURE__ */ new Absent();\nexport default 1;" };
    const root = projectWith(files, { "package.json": { type: "module", bivy: { format: { a: "esm" } } } });
    assert.equal((await vendored(root)).value, 1);
  });

  const broken = {
    "has already been declared": { "index.js": "export let a;\nlet a;" },
    "No matching export": { "index.js": `export { two } from "./b.js";`, "b.js": one },
    'c@1.0.0 has no export named "two"': { "index.js": `export { two } from "c";` },
  };
  for (const [message, files] of Object.entries(broken)) {
    it(`is refused with: ${message}`, async () => {
      const root = projectWith(files, installed("c", { "index.js": one }));
      await assert.rejects(copyDeps(root), (error) => error.message.includes(message));
    });
  }
});

describe("a package of many ES modules", () => {
  const names = ["b", "c", "d", "e"];
  const parts = Object.fromEntries(names.map((name) => [`${name}.js`, `export const ${name} = 1;`]));
  const imports = names.map((name) => `import { ${name} } from "./${name}.js";\n`).join("");
  const virtualSpecifier = { "odd (1).js": "export default process.browser;" };

  it("gives no warning of what a computed import reaches", async () => {
    const index = "export default (name) => import(`./themes/${name}.css`);";
    const files = { "index.js": index, "themes/a.css": "a { background: url(a.png) }", "themes/a.png": "" };
    assert.deepEqual((await copyDeps(projectWith(files))).warnings, []);
  });

  for (const gap of [" ", "/* hides it from a first look */"]) {
    it(`is one file, with each part converted that needs it: from${gap}"…"`, async () => {
      const index = `${imports}import odd from${gap}"./odd (1).js";\nexport default [b + c + d + e, odd];`;
      const { value, modules } = await vendored(
        projectWith({ ...parts, ...virtualSpecifier, "index.js": index }),
      );
      assert.deepEqual([value, modules], [[4, true], ["a.js"]]);
    });
  }
});

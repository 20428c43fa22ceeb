import assert from "node:assert/strict";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { describe, it } from "node:test";
import { pathToFileURL } from "node:url";
import { Problem } from "../base/problem.ts";
import {
  bivy,
  bivyFails,
  CLI,
  emptyFolder,
  ENTRY,
  installed,
  launch,
  link,
  pageWith,
  project,
  read,
  snapshot,
  write,
} from "../testing/scratch.ts";
import { copyDeps } from "./copy-deps.ts";

const esm = (name, code = `export default "${name}";`, manifest = {}) =>
  installed(name, { "index.js": code, LICENSE: `Licence of ${name}` }, manifest);
const importing = (...names) => ({ "src/main.ts": names.map((name) => `import "${name}";`).join("\n") });
const mapOf = (root, page = "index.html") =>
  JSON.parse(/<script type="importmap">([^<]*)/.exec(read(root, page))[1]);
const output = (root) => ({ page: read(root, "index.html"), vendor: snapshot(path.join(root, "vendor")) });
const folders = (root) =>
  fs
    .readdirSync(path.join(root, "vendor"))
    .map((name) => name.replace(/-[\da-f]{8}$/, ""))
    .filter((name) => !name.startsWith("bivy-loader"));
const failure = (root) =>
  copyDeps(root).then(
    () => assert.fail("It succeeded."),
    (error) => (assert.ok(error instanceof Problem, error.stack), error.message),
  );

describe("what is vendored", () => {
  it("is what the pages reach: not types, tests, comments or tools", async () => {
    const root = project({
      ...esm("a"),
      ...esm("b"),
      ...esm("c"),
      ...esm("inline"),
      ...esm("tool"),
      "package.json": { dependencies: { tool: "1" } },
      "index.html": pageWith(
        `${ENTRY}<script type="module">import "inline";</script><!-- <script type="module">import "gone"</script> -->`,
      ),
      "src/main.ts": `import type { T } from "types"; // import "comment";\nimport "a"; import("./lazy.ts"); const text = 'import "text"';`,
      "src/lazy.ts": `export * from "b"; import.meta.resolve("c/index.js");`,
      "src/main.test.ts": `import "tool";`,
    });
    await copyDeps(root);
    assert.deepEqual(folders(root), ["a@1.0.0", "b@1.0.0", "c@1.0.0", "inline@1.0.0"]);
    const preloaded = [
      ...read(root, "index.html").matchAll(/modulepreload" href="\.\/vendor\/([\w-]+)@/g),
    ].map((match) => match[1]);
    assert.deepEqual(preloaded, ["bivy-loader", "a", "inline"]);
  });

  it("is printed with version, format and size", async () => {
    const root = project({
      ...esm("a"),
      ...installed("b", { "index.js": "exports.b = 1" }),
      ...installed("c", { "index.js": "var C = 1" }),
      ...importing("a", "b", "c"),
    });
    assert.match(
      await bivy(root, "copy-deps"),
      /a +1\.0\.0 +ES module +[\d.]+ kB\n +b +1\.0\.0 +CommonJS .*\n +c +1\.0\.0 +classic script/,
    );
  });

  it("comes with licence and source map, and never runs in Node", async () => {
    const root = project({
      ...esm("_a", `require("fs") ; if (typeof window === "undefined") process.exit(3); exports.a = 1;`),
      ...importing("_a/index.js"),
    });
    await bivy(root, "copy-deps");
    const [folder] = fs.readdirSync(path.join(root, "vendor")).filter((name) => name.includes("a@1.0.0"));
    assert.doesNotMatch(folder, /^_/);
    assert.deepEqual(Object.keys(snapshot(path.join(root, "vendor", folder))), [
      "LICENSE",
      "a.js",
      "a.js.map",
      "bivy.json",
    ]);
  });

  it("takes a licence from the README where there is no file", async () => {
    const root = project({
      ...installed("r", { "index.js": "", "README.md": "# r\n\n## Licence\n\nTerms\n\n## Thanks" }),
      ...importing("r"),
    });
    await copyDeps(root);
    assert.equal(read(root, `${path.dirname(mapOf(root).imports.r)}/LICENSE`), "## Licence\n\nTerms\n");
  });

  it("has no top-level await and no eval", async () => {
    const root = project({
      ...installed("c", { "index.js": "var C = 1" }),
      ...installed("s", { "index.css": "a{}" }, { main: "index.css" }),
      ...importing("c", "s"),
    });
    await copyDeps(root);
    for (const [name, code] of Object.entries(output(root).vendor).filter(([name]) =>
      /^[cs]@.*\.js$/.test(name),
    )) {
      assert.doesNotMatch(code, /\bawait\b|\beval\(|\bFunction\(/, name);
    }
  });
});

describe("the output", () => {
  const files = {
    ...esm("a", `import b from "b"; export default b;`),
    ...installed("b", { "index.js": `module.exports = require("./c")`, "c.js": "var C = 1;" }),
    ...esm("other"),
    ...importing("a", "other"),
  };

  it("is the same in any folder, and names none", async () => {
    const [one, two] = [
      project(files),
      write(path.join(emptyFolder(), "deep/er"), {
        "package.json": {},
        "index.html": pageWith(ENTRY),
        ...files,
      }),
    ];
    await Promise.all([copyDeps(one), copyDeps(two)]);
    assert.deepEqual(output(one), output(two));
    assert.doesNotMatch(JSON.stringify(output(one)), /bivy test|bivy%20test/);
  });

  it("is the same in pnpm's layout", async () => {
    const [flat, linked] = [project(files), project(importing("a", "other"))];
    const store = (name) => path.join(linked, `node_modules/.pnpm/${name}@1.0.0/node_modules`);
    for (const name of ["a", "b", "other"])
      fs.cpSync(path.join(flat, "node_modules", name), path.join(store(name), name), { recursive: true });
    link(path.join(store("b"), "b"), path.join(store("a"), "b"));
    for (const name of ["a", "other"])
      link(path.join(store(name), name), path.join(linked, "node_modules", name));
    await Promise.all([copyDeps(flat), copyDeps(linked)]);
    assert.deepEqual(output(linked), output(flat));
  });

  it("changes URLs with content, and leaves unrelated packages untouched", async () => {
    const root = project(files);
    await copyDeps(root);
    const before = mapOf(root).imports;
    const other = path.join(root, before.other);
    const { mtimeMs } = fs.statSync(other);
    write(root, { "node_modules/b/c.js": "var C = 2;" });
    await copyDeps(root);
    assert.notEqual(mapOf(root).imports.a, before.a);
    assert.equal(fs.statSync(other).mtimeMs, mtimeMs);
    assert.deepEqual(folders(root), ["a@1.0.0", "b@1.0.0", "other@1.0.0"]);
  });

  it("loses what is no longer imported, but never a file of the user's", async () => {
    const root = project({ ...files, "vendor/mine.js": "1", "vendor/mine@1.0.0-12345678/a.js": "2" });
    await copyDeps(root);
    const note = path.join(path.dirname(mapOf(root).imports.a), "note.txt");
    write(root, { [note]: "3", ...importing() });
    await copyDeps(root);
    const left = Object.keys(output(root).vendor).filter((name) => !name.startsWith("bivy-loader"));
    assert.deepEqual(left, [note.replace(/^vendor./, ""), "mine.js", "mine@1.0.0-12345678/a.js"]);
  });

  it("is mended when a file of it is changed or gone, and --check tells", async () => {
    const root = project(files);
    assert.match(
      await bivyFails(root, "copy-deps", "--check"),
      /Out of date:\n +index\.html[^]*Run: npm run copy-deps/,
    );
    assert.equal(fs.existsSync(path.join(root, "vendor")), false);
    await copyDeps(root);
    const whole = output(root);
    assert.equal((await copyDeps(root, { check: true })).hasChanged, false);
    write(root, { [mapOf(root).imports.a]: "changed" });
    fs.rmSync(path.join(root, mapOf(root).imports.other));
    await assert.rejects(copyDeps(root, { check: true }), /vendor\/a@1\.0\.0/);
    await copyDeps(root);
    assert.deepEqual(output(root), whole);
  });

  it("is the same from the cache as from --force, whatever changed", async () => {
    const root = project({
      ...files,
      ...installed("opt", { "index.js": `try { exports.x = require("later") } catch {}` }),
    });
    for (const change of [
      importing("opt"),
      esm("later"),
      { "src/main.ts": `import { y } from "opt";` },
      { "package.json": { bivy: { integrity: true } } },
    ]) {
      await copyDeps(write(root, change));
      const cached = output(root);
      assert.equal((await copyDeps(root, { force: true })).hasChanged, false);
      assert.deepEqual(output(root), cached);
    }
  });

  it("is whole when a late import changes how other packages must be built", async () => {
    const exports = { import: "./index.mjs", require: "./index.js" };
    const root = project({
      ...installed(
        "dual",
        {
          "index.mjs": `export { default } from "unneeded";`,
          "index.js": "exports.id = {}; exports.default = 1; exports.__esModule = true;",
        },
        { exports },
      ),
      ...esm("unneeded"),
      ...installed("wrapper", { "index.js": `module.exports = require("dual");` }),
      ...esm("for-node", `import whole from "wrapper"; export default whole.default;`, { type: "module" }),
      ...esm("importer", `export { id } from "dual";`),
      ...installed("requirer", { "index.js": `exports.id = require("dual").id;` }),
      ...installed("opaque", { "index.js": `Object.assign(exports, { late: 1 });` }),
      ...esm("near", `export { late } from "far";`),
      ...esm("far", `export { late } from "opaque";`),
      ...esm("wary", `export default () => Buffer.from("");`),
      ...importing("importer", "requirer", "opaque", "near", "wary", "for-node"),
    });
    const { warnings } = await copyDeps(root);
    const load = (name) => import(pathToFileURL(path.join(root, mapOf(root).imports[name])).href);
    assert.ok((await load("importer")).id);
    assert.equal((await load("importer")).id, (await load("requirer")).id);
    assert.equal((await load("near")).late, 1);
    assert.equal((await load("for-node")).default, 1);
    assert.ok(!folders(root).includes("unneeded@1.0.0"));
    assert.match(warnings.join(), /^wary mentions Node's Buffer/);
  });

  it("holds workspaces and linked folders, from their TypeScript source", async () => {
    const outside = write(
      emptyFolder(),
      installed("far", { "index.js": `export default "far";` }, {}, "far"),
    );
    const root = project({
      "package.json": { workspaces: ["packages/*"] },
      ...importing("near", "far"),
      ...installed(
        "near",
        { "src/a.ts": `export const n: number = 1;` },
        { exports: { bivy: "./src/a.ts", default: "./dist/a.js" } },
        "packages/near",
      ),
    });
    link(path.join(outside, "far"), path.join(root, "node_modules/far"));
    await copyDeps(root);
    assert.match(read(root, mapOf(root).imports.near), /var n = 1;/);
    assert.deepEqual(folders(root), ["far@1.0.0", "near@1.0.0"]);
  });

  it("never tells anyone to install Bivy by its name", async () => {
    await assert.rejects(copyDeps(project(importing("bivy/islands"))), /its tarball or git URL/);
  });

  it("takes a workspace itself where Yarn has installed a copy of it", async () => {
    const near = (n, folder?) =>
      installed(
        "near",
        { "a.ts": `export const n: number = ${n};` },
        { exports: { bivy: "./a.ts" } },
        folder,
      );
    const root = project({
      "package.json": { devDependencies: { near: "file:packages/near" } },
      "pnpm-workspace.yaml": "packages:\n  - packages/*\n",
      ...importing("near"),
      ...near(1),
      ...near(2, "packages/near"),
    });
    await copyDeps(root);
    assert.match(read(root, mapOf(root).imports.near), /var n = 2;/);
  });

  it("cannot be led out of vendor/ by a package's name", async () => {
    const root = project({
      ...esm("sly", undefined, { name: "../../src", version: "1/../../.." }),
      ...importing("sly"),
    });
    await copyDeps(root);
    assert.deepEqual(folders(root), ["sly@1_.._.._.."]);
  });
});

describe("a run that goes wrong", () => {
  it("reports every import at once, and changes nothing", async () => {
    const root = project({ ...esm("a"), ...esm("broken", `\nimport "deep";`), ...importing("a") });
    await copyDeps(root);
    const before = output(root);
    write(root, {
      "src/main.ts": `import { nope } from "a";\nimport "broken";\nimport "lodash-es/chunk";\nimport "a/gone.js";\nimport "./lib";\nimport "node:fs";`,
      "src/lib.ts": "",
    });
    assert.deepEqual((await failure(root)).split("\n\n"), [
      `"a" has no export named "nope", imported by src/main.ts:1.\na@1.0.0 exports default. If the name is a type, write "import type".`,
      `"node:fs", imported by src/main.ts:6, is part of Node and not of browsers.\nUse a build for browsers, or name a replacement (or false) for "fs" in the "alias" setting.`,
      `Cannot find "./lib", imported by src/main.ts:5.\nBrowsers need the file's full name: lib.ts\nOr let bivy migrate rewrite it.`,
      `Cannot find "a/gone.js", imported by src/main.ts:4.\na@1.0.0 has no such file. Look for the right path in its folder or its README.`,
      `Cannot find "deep", imported by node_modules/broken/index.js:2.\nInstall it: npm install deep`,
      `Cannot find "lodash-es/chunk", imported by src/main.ts:3.\nInstall it: npm install lodash-es`,
    ]);
    assert.deepEqual(output(root), before);
  });

  it("names the stand-in for a built-in that a package needs at once, and warns of one that it may need", async () => {
    const root = project({
      ...esm(
        "sure",
        `const { EventEmitter } = require("events"); exports.A = class extends EventEmitter {};`,
      ),
      ...importing("sure"),
    });
    assert.match(
      await failure(root),
      /"events", imported by node_modules\/sure\/index\.js:1.*\nInstall its stand-in: npm install events/,
    );
    write(
      root,
      esm(
        "sure",
        `const path = require("path"); exports.a = () => path.join(); if (typeof window === "undefined") require("os");`,
      ),
    );
    const { warnings } = await copyDeps(root);
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], /"path".*\n.*npm install path-browserify/);
  });

  it("suggests an alias for what AMD asks for in vain, unless another branch works", async () => {
    const umd = `typeof define === "function" && define.amd ? define(["absent"], (a) => a) : (window.U = window.Absent);`;
    for (const code of [`define(["absent"], (a) => a);`, umd]) {
      const root = project({ ...installed("old", { "index.js": code }), ...importing("old") });
      assert.match(await failure(root), /Cannot find "absent"[^]*npm install absent[^]*"alias" setting/);
    }
  });

  it("warns of a file that has its own copy of a package that the page imports", async () => {
    const warningsOf = async (...names) =>
      (await copyDeps(project(importing(...names), ["htm", "preact"]))).warnings.join();
    assert.match(
      await warningsOf("htm/preact/standalone", "preact"),
      /^"htm\/preact\/standalone" has its own copy of preact/,
    );
    assert.equal(await warningsOf("htm/preact", "preact"), "");
    assert.equal(await warningsOf("htm/preact/standalone"), "");
  });

  it("names an export that one package lacks for another, and another bundler's syntax", async () => {
    const root = project({
      ...esm("a"),
      ...esm("b", `import { nope } from "a"; export default nope;`),
      ...importing("b", "a/index.js?url"),
    });
    assert.match(
      await failure(root),
      /import\.meta\.resolve[^]*a@1\.0\.0 has no export named "nope", imported by b@1\.0\.0/,
    );
  });

  it("names the format setting where it takes an ES module for a script", async () => {
    for (const code of [`import "./part.js";`, "export const a = 1;"]) {
      const root = project({
        ...esm("new", code),
        ...importing("new"),
        "package.json": { bivy: { format: { new: "classic" } } },
      });
      assert.match(
        await failure(root),
        /node_modules\/new\/index\.js:1: .*\nThe "format" setting .* classic/,
      );
    }
  });

  it("points to the package for a part that older projects have a copy of", async () => {
    const root = project({ "src/main.ts": `import "./lib/islands.ts";` });
    assert.match(await failure(root), /^Cannot find "\.\/lib\/islands\.ts".*\n.*"bivy\/islands"/);
  });

  it("gives the place of a syntax error, in the project or in a package", async () => {
    assert.match(
      await failure(project({ "src/main.ts": "\nconst = 1;" })),
      /^Syntax error at src\/main\.ts:2/,
    );
    assert.match(
      await failure(project({ ...esm("bad", "export const a = 1;\n<b>"), ...importing("bad") })),
      /node_modules\/bad\/index\.js:2/,
    );
    assert.match(
      await failure(project({ ...esm("old", "var a = 1;\nfunction ("), ...importing("old") })),
      /node_modules\/old\/index\.js:2/,
    );
  });

  it("points habits from React to Preact, and JSX to a .tsx file", async () => {
    const root = project({
      "package.json": { dependencies: { preact: "*" } },
      "src/main.ts": `import "react"; import "./view.ts";`,
      "src/view.ts": `export default <p class="a">Hello</p>;`,
    });
    assert.match(
      await failure(root),
      /"react".*\n.*preact\/hooks[^]*src\/view\.ts:1.*\nJSX belongs in a file whose name ends in \.tsx/,
    );
  });

  it("leaves a working page when it is killed, and the next run tidies up", async () => {
    const root = project({ ...esm("a"), ...esm("b"), ...importing("a") });
    await copyDeps(root);
    write(root, importing("b"));
    const child = launch(root, process.execPath, [CLI, "copy-deps"]);
    const watcher = fs.watch(path.join(root, "vendor"), () => child.kill("SIGKILL"));
    await once(child, "close");
    watcher.close();
    for (const url of Object.values(mapOf(root).imports)) assert.ok(fs.existsSync(path.join(root, url)));
    await copyDeps(root);
    assert.deepEqual(folders(root), ["b@1.0.0"]);
  });

  it("can overlap another", async () => {
    const files = { ...esm("a"), ...importing("a") };
    const [root, alone] = [project(files), project(files)];
    await Promise.all([
      copyDeps(alone),
      bivy(root, "copy-deps", "--force"),
      bivy(root, "copy-deps", "--force"),
      copyDeps(root),
    ]);
    assert.deepEqual(output(root), output(alone));
  });
});

describe("a page", () => {
  const BLOCK = / *<!-- bivy:start[^]*bivy:end -->(\r?\n *(?=<\/))?/i;
  const withPage = async (page) => {
    const root = project({ ...esm("a"), ...importing("a"), "index.html": page });
    await copyDeps(root);
    assert.equal((await copyDeps(root, { force: true })).hasChanged, false);
    return root;
  };

  it("keeps every other byte: BOM, CRLF, capitals, server tags and a legacy encoding", async () => {
    const body = `<BODY><?php echo $a->b; ?><% if (a < b) { %>{{ name }}{% endif %}\r\n<SCRIPT TYPE="module" SRC="src/main.ts"></SCRIPT></BODY>`;
    for (const bytes of [
      Buffer.from(`\ufeff<HTML><HEAD>\r\n<TITLE>é</TITLE></HEAD>${body}`),
      Buffer.from(`<HEAD>\r\n<TITLE>é</TITLE></HEAD>${body}`, "latin1"),
    ]) {
      const after = fs.readFileSync(path.join(await withPage(bytes), "index.html"), "latin1");
      assert.equal(after.replace(BLOCK, ""), bytes.toString("latin1"));
      assert.match(after, /"a": "\.\/vendor[^]*<\/HEAD>/);
      assert.doesNotMatch(after, /[^\r]\n/);
    }
  });

  it("is read through server tags in an inline script", async () => {
    const root = await withPage(
      pageWith(`<script type="module">import a from "a"; a(<?= $x ?>, {{ y }});</script>`),
    );
    assert.deepEqual(Object.keys(mapOf(root).imports), ["a"]);
  });

  it("keeps hand-written entries, in one map that comes before any module", async () => {
    const own = `<script type="importmap">{ "imports": { "cdn": "https://example.com/c.js", "lib/": "./src/lib/" }, "scopes": { "./old/": { "a": "./x.js" } } }</script>`;
    const root = await withPage(pageWith(ENTRY, own));
    write(root, { ...importing("cdn", "lib/x.js"), "src/lib/x.js": `import "a";` });
    await copyDeps(root);
    const { imports, scopes } = mapOf(root);
    assert.deepEqual(
      [Object.keys(imports), imports.cdn, scopes],
      [["a", "cdn", "lib/"], "https://example.com/c.js", { "./old/": { a: "./x.js" } }],
    );
    assert.equal(read(root, "index.html").match(/importmap/g).length, 1);
  });

  it("keeps server tags in its map, and its nonce", async () => {
    const map = `<script type="importmap" nonce="<?= $nonce ?>">{ "imports": { "x": "<?= $base ?>/x.js", "y": "{% static "y.js" %}" } }</script>`;
    const page = read(await withPage(pageWith(ENTRY, map)), "index.html");
    assert.match(page, /"x": "<\?= \$base \?>\/x\.js",\s+"y": "\{% static "y\.js" %\}"/);
    assert.equal(page.match(/<script nonce="<\?= \$nonce \?>"/g).length, 3);
  });

  it("finds a script whose address a server completes, and gets its block outside conditions", async () => {
    for (const src of ["{% static 'src/main.ts' %}", "/app/src/main.ts", "<?= $base ?>/src/main.ts"]) {
      const root = await withPage(
        `{% if user %}<p></p>{% endif %}<script type="module" src="${src}"></script>`,
      );
      assert.deepEqual(Object.keys(mapOf(root).imports), ["a"]);
      assert.match(read(root, "index.html"), /bivy:end -->\s*\{% if user/);
    }
    assert.match(
      await failure(project({ "index.html": `<script type="module" src="{{ entry }}"></script>` })),
      /Cannot find "\{\{ entry \}\}"/,
    );
  });

  it("forgets an alias that is gone, and follows a base", async () => {
    const page = `<base href="../" /><script type="module" src="src/main.ts"></script>`;
    const root = project({
      ...esm("a"),
      ...importing("a"),
      "b/index.html": page,
      "package.json": { bivy: { alias: { a: false } } },
    });
    await copyDeps(root);
    await copyDeps(write(root, { "package.json": { bivy: { pages: ["b/index.html"] } } }));
    for (const name of ["index.html", "b/index.html"])
      assert.match(mapOf(root, name).imports.a, /^\.\/vendor\/a@/);
  });

  it("in a folder gets its own map, with URLs from there", async () => {
    const root = project({
      ...esm("a"),
      "package.json": { bivy: { pages: ["admin/index.html"] } },
      "admin/index.html": `<script type="module">import "a";</script>`,
    });
    await copyDeps(root);
    assert.match(mapOf(root, "admin/index.html").imports.a, /^\.\.\/vendor\/a@/);
    assert.deepEqual(mapOf(root).imports, {});
    assert.doesNotMatch(read(root, "admin/index.html"), /boot\.js/);
  });

  it("that cannot be read is refused with the reason", async () => {
    assert.match(
      await failure(project({ "index.html": "\n<!-- bivy:start -->" })),
      /do not pair up, at index\.html:2/,
    );
    assert.match(
      await failure(project({ "index.html": `<script type="importmap">{,}</script>` })),
      /import map at index\.html:1 is not valid JSON/,
    );
    assert.match(await failure(project({ "index.html": Buffer.from("\ufeff<p>", "utf16le") })), /UTF-16/);
  });
});

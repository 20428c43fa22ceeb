import { installed } from "../../scripts/testing/scratch.ts";
import { single, when } from "./case.ts";

export default [
  when(
    "a spread of process.env, and of a namespace's member",
    `import env from "spread-env"; import * as lib from "spread-member"; export default [env, { ...lib.defaults }];`,
    [["NODE_ENV"], { size: 3 }],
    single("spread-env", `export default Object.keys({ ...process.env });`),
    single("spread-member", `for (const name of ["defaults"]) module.exports[name] = { size: 3 };`),
  ),
  when(
    "Node's default import, of exports that only show at run time",
    `export { default } from "reads-opaque";`,
    ["default", "named", "member"],
    single(
      "reads-opaque",
      `import a from "opaque-a"; import b from "opaque-b"; import c from "opaque-c"; export default [a.default(), b.named, c.member];`,
      { type: "module" },
    ),
    single("opaque-a", `module.exports = { __esModule: true, default: () => "default" };`),
    single(
      "opaque-b",
      `module.exports = Object.assign({}, { __esModule: true, default: 1, named: "named" });`,
    ),
    single("opaque-c", `module.exports = { __esModule: true, default: { member: "member" } };`),
  ),
  when(
    "names that are only made at run time",
    `import { red, green } from "made"; export default [red, green];`,
    ["RED", "GREEN"],
    single("made", `["red", "green"].forEach(function (name) { exports[name] = name.toUpperCase(); });`),
  ),
  when(
    "such names through a namespace",
    `import * as ns from "spaced"; const { b } = ns; export default [ns\n.a, b];`,
    [1, 2],
    single("spaced", `module.exports = JSON.parse('{"a":1,"b":2}');`),
  ),
  when(
    "such names through import()",
    `const key = "x" + 1; export default import("late").then((ns) => [ns[key], ns.default.x1]);`,
    [7, 7],
    single("late", `module.exports = { ["x" + 1]: 7 };`),
  ),
  when(
    "such names imported by another package",
    `export { default } from "asks";`,
    3,
    single("asks", `import { three } from "asked"; export default three;`),
    single("asked", `Object.assign(exports, JSON.parse('{"three":3}'));`),
  ),
  when(
    "such names through export *",
    `import { four } from "stars"; export default four;`,
    4,
    single("stars", `export * from "starred";`),
    single("starred", `module.exports = (function () { return { four: 4 }; })();`),
  ),
  when(
    "__esModule is unwrapped, for static and dynamic imports",
    `import f, { n } from "babel"; export default import("babel").then((ns) => [f(), n, ns.default === f]);`,
    ["f", 1, true],
    single(
      "babel",
      `Object.defineProperty(exports, "__esModule", { value: true }); exports.default = () => "f"; exports.n = 1;`,
    ),
  ),
  when(
    "a package that was written for Node's default import",
    `export { default } from "for-node"; import plain from "for-bundlers"; if (plain !== "f") throw plain;`,
    ["f", 1],
    single("for-node", `import all, { n } from "babel"; export default [all.default(), n];`, {
      type: "module",
    }),
    single("for-bundlers", `import f from "babel"; export default f();`, { type: "module" }),
  ),
  when(
    "such names through a barrel, and through another package's star",
    `import { five, seven, held } from "../own/barrel.ts"; import far from "asks-star"; export default [five, seven, held.eight, far];`,
    [5, 7, 8, 9],
    {
      "src/own/barrel.ts": `export * from "hides-a"; export * from "hides-b"; export * as held from "hides-c";`,
    },
    ...Object.entries({ a: "five: 5", b: "seven: 7", c: "eight: 8", d: "nine: 9" }).map(([name, member]) =>
      single(`hides-${name}`, `module.exports = (() => ({ ${member} }))();`),
    ),
    single("has-star", `export * from "hides-d";`),
    single("asks-star", `import { nine } from "has-star"; export default nine;`),
  ),
  when(
    "this stays the first exports",
    `import value from "swaps"; export default value;`,
    1,
    single("swaps", `this.kept = 1; exports = module.exports = {}; module.exports = this.kept;`),
  ),
  when(
    "a value that is not an object",
    `import nothing from "null"; import text from "text"; export default [nothing, text];`,
    [null, "t"],
    single("null", `module.exports = null;`),
    single("text", `module.exports = "t";`),
  ),
  when(
    "require runs a package when it is reached, and no sooner",
    `import order from "eager"; export default order();`,
    ["first", "lazy"],
    single(
      "eager",
      `globalThis.order = ["first"]; if (order.length > 5) require("never"); module.exports = () => (require("lazy"), order);`,
    ),
    single("lazy", `order.push("lazy"); exports.a = 1;`),
    single("never", `order.push("never"); exports.a = 1;`),
  ),
  when(
    "packages that require each other",
    `import ping from "ping"; export default ping.both();`,
    "ping pong",
    single("ping", `exports.word = "ping"; const pong = require("pong"); exports.both = () => pong.both;`),
    single("pong", `exports.both = require("ping").word + " pong";`),
  ),
  when(
    "require of an ES module reaches its one instance",
    `import { box } from "modern"; import old from "older"; export default [old.box === box, old.default];`,
    [true, 5],
    single("modern", `export const box = {}; export default 5;`, { type: "module" }),
    single("older", `const m = require("modern"); module.exports = { box: m.box, default: m.default };`),
  ),
  when(
    "a package with two builds is one instance",
    `import dual from "dual"; import same from "uses-dual"; export default [dual === same, dual()];`,
    [true, 1],
    installed(
      "dual",
      { "a.mjs": `export default () => 1;`, "a.cjs": `module.exports = () => 1;` },
      { exports: { import: "./a.mjs", require: "./a.cjs" } },
    ),
    single("uses-dual", `module.exports = require("dual");`),
  ),
  when(
    "a CommonJS part finds the same core as the entry",
    `import { names } from "core"; import "core/lib/de"; export default names;`,
    ["de"],
    installed(
      "core",
      {
        "es/index.js": `export const names = [];`,
        "lib/index.js": `exports.names = [];`,
        "lib/de.js": `require("./index").names.push("de");`,
      },
      { main: "lib/index.js", module: "es/index.js" },
    ),
  ),
  when(
    "an ES wrapper around its own CommonJS",
    `import { six } from "wrapped"; export default six;`,
    6,
    installed(
      "wrapped",
      {
        "index.js": `import all from "./lib.cjs"; export const { six } = all;`,
        "lib.cjs": `exports.__esModule = true; exports.six = 6;`,
      },
      { type: "module" },
    ),
  ),
  when(
    "UMD ignores a page's AMD loader",
    `const define = Object.assign(() => {}, { amd: {} }); Object.assign(window, { define });
    export default import("umd").then((ns) => (delete window.define, [ns.default.kind, "Umd" in window]));`,
    ["umd", false],
    single(
      "umd",
      `(function (root, make) { if (typeof define === "function" && define.amd) define([], make); else if (typeof module === "object") module.exports = make(); else root.Umd = make(); })(this, function () { return { kind: "umd" }; });`,
    ),
  ),
  when(
    "UMD imported for its effect leaves its global",
    `import "effect"; export default window.Effect;`,
    8,
    single(
      "effect",
      `!function (e, t) { "object" == typeof exports ? module.exports = t() : e.Effect = t(); }(this, function () { return 8; });`,
    ),
  ),
  when(
    "undeclared variables, and this as the window",
    `import loose from "loose"; export default loose;`,
    [3, true],
    single(
      "loose",
      `for (looseCount = 0; looseCount < 3; looseCount++); module.exports = [looseCount, (function () { return this; })() === window];`,
    ),
  ),
  when(
    "CommonJS that only sloppy mode can run",
    `import sloppy from "sloppy"; export default sloppy;`,
    [9, 6, "browser"],
    installed("sloppy", {
      "index.js": `with (require("./part")) module.exports = [010 + one, (function (n) { return n ? n * arguments.callee(n - 1) : 1; })(3), process.platform];`,
      "part.js": `exports.one = 1;`,
    }),
  ),
  when(
    "Node's globals, with none on window",
    `import a from "nodeish"; import b from "nodeish-esm"; export default [await a, b, ["process", "global", "Buffer"].filter((name) => name in window)];`,
    [["production", "undefined", true, "undefined"], [true, "/"], []],
    single(
      "nodeish",
      `module.exports = new Promise((done) => process.nextTick(done, [process.env.NODE_ENV, String(process.env.DEBUG), global === window, typeof process]));`,
    ),
    single(
      "nodeish-esm",
      `const own = (process) => process; export default [global.Array === own(Array), process.cwd()];`,
    ),
  ),
  when(
    "a built-in's stand-in, when installed",
    `import joined from "joins"; export default joined;`,
    "a/b",
    single("joins", `module.exports = require("node:path").join("a", "b");`),
    single("path-browserify", `exports.join = (...parts) => parts.join("/");`),
  ),
  when(
    "a built-in is harmless until it is used",
    `import { pure, read } from "reads"; import { write } from "writes";
    const failure = (run) => { try { run(); } catch (error) { return /"fs".*is part of Node/.test(error.message); } };
    export default [pure, failure(read), failure(write)];`,
    ["fallback", true, true],
    single(
      "reads",
      `const { readFileSync } = require("fs"); try { exports.pure = require("worker_threads"); } catch { exports.pure = "fallback"; } exports.read = () => readFileSync("a");`,
    ),
    single("writes", `import { writeFileSync } from "fs"; export const write = () => writeFileSync("a");`),
  ),
  when(
    "optional packages and files that are not there",
    `import found from "tries"; export default found;`,
    "none",
    single(
      "tries",
      `try { module.exports = require("absent"); } catch { module.exports = "none"; } if (typeof window === "undefined") require("./build/native");`,
    ),
  ),

  when(
    "a require of an .mjs file, which shares its instance with importers",
    `import { state } from "only-mjs"; import got from "needs-mjs"; export default [got.state === state, got.missing];`,
    [true, "MODULE_NOT_FOUND"],
    installed("only-mjs", { "index.mjs": `export const state = {};` }, { exports: "./index.mjs" }),
    single(
      "needs-mjs",
      `exports.state = require("only-mjs").state; try { require("gone/a.mjs"); } catch (error) { exports.missing = error.code; }`,
    ),
  ),
  when(
    "a namespace that a package hands on",
    `import all, { again, part, keys } from "hands-on"; export default [all.Pan(), all["Ta" + "p"](), again.Pan(), part, keys];`,
    ["pan", "tap", "pan", "function", ["Pan", "Tap", "default"]],
    installed(
      "hands-on",
      {
        "index.js": `export { default, part, keys } from "./all.js"; export * as again from "gestures";`,
        "all.js": `import main, * as all from "gestures"; export default all; export const part = typeof main, keys = Object.keys(all).sort();`,
      },
      { type: "module" },
    ),
    single(
      "gestures",
      `module.exports = Object.assign(function () {}, { Pan: () => "pan", Tap: () => "tap" });`,
    ),
  ),
  when(
    "a namespace that the project hands on",
    `import all from "../own/handed.ts"; const { Pinch } = all; export default [all.Swipe(), Pinch];`,
    ["swipe", 2],
    { "src/own/handed.ts": `import * as all from "touches"; export default all;` },
    installed("touches", {
      "index.js": `module.exports = Object.assign(function () {}, require("./more"), { Swipe: () => "swipe" });`,
      "more.js": `module.exports = JSON.parse('{"Pinch":2}');`,
    }),
  ),
];

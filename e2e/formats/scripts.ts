import { installed } from "../../scripts/testing/scratch.ts";
import { single, when } from "./case.ts";

const dollar = single(
  "dollar",
  `(function (window, make) { if (typeof module === "object") module.exports = make(true); else make(); })(window, function (noGlobal) {
  var $ = { fn: {} }; if (!noGlobal) window.Dollar = window.$$ = $; return $; });`,
);

export default [
  when(
    "AMD that uses a global of Node",
    `export { default } from "amd-with-global";`,
    true,
    single("amd-with-global", `define(function () { return global === window; });`),
  ),
  when(
    "AMD with relative, package and text dependencies",
    `import value, { sum } from "amd"; export default [value.sum, sum, value.text];`,
    [6, 6, "<p>"],
    installed("amd", {
      "index.js": `define(["./lib/one", "amd-two", "lib/three", "text!./a.html"], function (one, two, three, text) { return { sum: one.n + two + three.n, text: text }; });`,
      "lib/one.js": `define({ n: 1 });`,
      "a.html": "<p>",
      "lib/three.js": `define(function (require, exports) { exports.n = require("./one").n + 2; });`,
    }),
    single("amd-two", `module.exports = 2;`),
  ),
  when(
    "named AMD modules in one file",
    `import value from "amd-bundle"; export default value;`,
    11,
    single(
      "amd-bundle",
      `define("a", ["b"], function (b) { return b + 1; }); define("b", [], function () { return 10; }); define(["a"], function (a) { return a; });`,
    ),
  ),
  when(
    "AMD that brings its own define for Node",
    `import a from "self-made"; import b from "self-made/loaded.js"; export default [a, b];`,
    [2, 3],
    installed("self-made", {
      "index.js": `(function (define) { define(function (require) { return require("./one") + 1; }); })(typeof define === "function" && define.amd ? define : function (make) { module.exports = make(require); });`,
      "loaded.js": `if (typeof define !== "function") { var define = require("a-loader")(module); } define(["./one"], function (one) { return one + 2; });`,
      "one.js": `module.exports = 1;`,
    }),
  ),
  when(
    "a classic script runs in global scope and sloppy mode",
    `import Classic, { helper } from "classic"; export default [Classic === window.Classic, Classic.self === window, helper(), window.leak];`,
    [true, true, 8, 1],
    single("classic", `var Classic = { self: this }; function helper() { return 010; } leak = 1;`),
  ),
  when(
    "its global may be a class",
    `import Lexical from "lexical"; export default new Lexical().n;`,
    2,
    single("lexical", `const two = 2; class Lexical { n = two; }`),
  ),
  when(
    "classic scripts run in import order, and only when imported",
    `import "step-b"; import "step-a";
    const before = [...window.steps]; export default import("step-c").then(() => [before, window.steps]);`,
    [
      ["b", "a"],
      ["b", "a", "c"],
    ],
    ...["a", "b", "c"].map((name) =>
      single(`step-${name}`, `var steps = this.steps || []; steps.push("${name}");`),
    ),
  ),
  when(
    "a classic script in a package of type module",
    `import Iife from "typed/dist/iife.js"; export default [Iife.n, window.Typed.n];`,
    [4, 4],
    installed(
      "typed",
      { "dist/iife.js": `var Typed = (function () { return { n: 4 }; })();` },
      { type: "module" },
    ),
  ),
  when(
    "a script's error rejects its import",
    `export default import("throws").catch((error) => error.message);`,
    "broken",
    single("throws", `var a = 1; throw new Error("broken");`),
  ),
  when(
    "a plugin finds the global of its peer, even when imported first",
    `import "dollar-plugin"; import $ from "dollar"; export default $.fn.plugin;`,
    1,
    dollar,
    single("dollar-plugin", `(function ($) { $.fn.plugin = 1; })($$);`, {
      peerDependencies: { dollar: "*" },
    }),
  ),
  when(
    "a plugin that declares nothing finds it too",
    `import $ from "dollar"; import "stray"; export default $.fn.stray;`,
    2,
    dollar,
    single("stray", `if (typeof Dollar === "undefined") throw new Error("no"); Dollar.fn.stray = 2;`),
  ),
  when(
    "a plugin for either of two libraries takes its peer",
    `import $ from "dollar"; import rival from "rival"; import "either"; export default $.fn.either;`,
    3,
    dollar,
    single("rival", `module.exports = { fn: {} };`),
    single("either", `(function ($) { $.fn.either = 3; })(window.Rival || window.Dollar);`, {
      dependencies: { dollar: "*" },
    }),
  ),
  when(
    "a plugin that only exports its installer",
    `import $ from "dollar"; import "handed"; import "handed/wrapped.js"; export default [$.fn.handed, $.fn.wrapped];`,
    [4, 5],
    dollar,
    installed("handed", {
      "index.js": `(function (make) { if (typeof define === "function") define(["dollar"], make); else module.exports = make; })(function ($) { $.fn.handed = 4; });`,
      "wrapped.js": `(function (make) { if (typeof define === "function") define(["dollar"], make); else module.exports = function (root, $) { make($ || require("Dollar")); }; })(function ($) { $.fn.wrapped = 5; });`,
    }),
  ),
  when(
    "a namespace shows what a plugin adds",
    `import * as Maps from "maps"; import "maps-heat"; export default Maps.heat;`,
    6,
    single(
      "maps",
      `(function (root, make) { if (typeof exports === "object") make(exports); else make((root.Maps = {})); })(this, function (exports) { exports.map = 1; });`,
    ),
    single("maps-heat", `(function (w) { if (w.Maps) w.Maps.heat = 6; })(window);`),
  ),
  when(
    "a plugin for an ES module",
    `import { Shape } from "geo"; import "geo-extra"; export default window.GEO.Extra.prototype instanceof Shape;`,
    true,
    single("geo", `export class Shape {}`),
    single("geo-extra", `GEO.Extra = class extends GEO.Shape {};`),
  ),
  when(
    "a script finds its siblings through currentScript",
    `import Finder from "finder/dist/finder.js"; import umd from "finder/dist/umd.js";
    export default Promise.all([Finder.base, umd].map((base) => fetch(base + "lang/de.json").then((response) => response.json())));`,
    ["Hallo", "Hallo"],
    installed("finder", {
      "dist/finder.js": `var Finder = { base: document.currentScript.src.replace(/[^/]*$/, "") };`,
      "dist/umd.js": `module.exports = globalThis.document?.currentScript?.src.replace(/[^/]*$/, "");`,
      "dist/lang/de.json": `"Hallo"`,
    }),
  ),
  when(
    "settings force a format and a global, and name what a module needs",
    `import forced from "forced"; import needy from "needy"; export default [forced, window.First, needy];`,
    ["second", "first", "given"],
    single(
      "forced",
      `if (typeof module === "object") module.exports = 0; else { window.Second = "second"; window.First = "first"; }`,
    ),
    single("needy", `export default Given;`),
    single("giver", `module.exports = "given";`),
  ),
  when(
    "an alias reaches dependencies",
    `import { h } from "small/compat"; import lib from "for-big"; export default lib === h;`,
    true,
    installed("small", { "compat.js": `export const h = {};` }, { type: "module" }),
    single("for-big", `module.exports = require("big").h;`),
  ),

  when(
    "UMD whose AMD branch names a file that is gone",
    `import "binding"; export default window.bound;`,
    "menu",
    single("widgets", `window.Widgets = { menu: () => "menu" };`),
    single(
      "binding",
      `(function (run) { if (typeof define === "function" && define.amd) define(["widgets/menu"], run); else run(); })(function () { window.bound = window.Widgets.menu(); });`,
      { peerDependencies: { widgets: "*" } },
    ),
  ),
  when(
    "UMD whose AMD branch names a package by an old name",
    `import skin from "skin"; export default skin.of;`,
    "menu",
    single(
      "skin",
      `(function (root, make) { typeof define === "function" && define.amd ? define(["widgets-core"], make) : (root.Skin = make(root.Widgets)); })(this, function (w) { return { of: w.menu() }; });`,
      { peerDependencies: { widgets: "*" } },
    ),
  ),
];

export const settings = {
  format: { forced: "classic" },
  global: { forced: "Second" },
  needs: { needy: { Given: "giver" } },
  alias: { big: "small/compat" },
};

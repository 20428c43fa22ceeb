import assert from "node:assert/strict";
import { it } from "node:test";
import { ModuleRecord } from "../../../js/record.ts";
import { assignedNames } from "./assigned-exports.ts";
import { ownUrlUse } from "../files/own-url.ts";
import { fetchesOf } from "../files/siblings.ts";
import { nodeGlobalUses } from "./node-globals.ts";
import { scriptFacts } from "./script-facts.ts";

const table = (title, read, cases) =>
  it(title, () => {
    for (const [code, expected] of cases) assert.deepEqual(read(new ModuleRecord(code)), expected, code);
  });

const UMD = `(function (root, make) {
  if (typeof exports === "object") module.exports = make(require("jquery"));
  else if (typeof define === "function" && define.amd) define(["jquery"], make);
  else root.Slider = make(root.jQuery);
})(this, function () {});`;

table("tells a script's format", (record) => scriptFacts(record).format, [
  ["exports.a = 1", "commonjs"],
  ["require('a')", "commonjs"],
  ["var module = module || {}; module.exports = 1", "commonjs"],
  ["if (a) return", "commonjs"],
  ["'use strict';", "commonjs"],
  ["function a() { return process.env.NODE_ENV }", "commonjs"],
  [UMD, "commonjs"],
  ["define(function () {})", "amd"],
  ["if (typeof define !== 'function') var define = require('amdefine')(module)", "amd"],
  ["var A = {}", "classic"],
  ["(function (module) { module.exports = 1 })({})", "classic"],
  ["var A = 'module.exports = process.env.NODE_ENV' // typeof exports", "classic"],
]);

table("knows what needs sloppy mode", (record) => scriptFacts(record).isSloppy, [
  ["with (a) b", true],
  ["var a = 010", true],
  ["function a() { arguments.callee }", true],
  ["var interface", true],
  ["function a() {} function a() {} return", false],
  ["a = 1", false],
]);

table("finds the globals that a script defines", (record) => scriptFacts(record).provides, [
  ["var A; function B() {} C = 1; D++", ["A", "B", "C"]],
  ["(function (w) { w.A = 1; this.B = 2 })(window)", ["A", "B"]],
  ["function A() { this.b = 1 }", ["A"]],
  ["'use strict'; { function a() {} } b = 1", []],
  [UMD, ["Slider"]],
]);

table(
  "finds the globals that a script needs",
  (record) => scriptFacts(record).needs.map(({ name, isOptional }) => name + (isOptional ? "?" : "")),
  [
    ["jQuery.fn.a = document.b", ["jQuery"]],
    ["if (typeof L !== 'undefined') L.a = 1", ["L?"]],
    ["if (typeof L === 'undefined') { throw Error() }", ["L"]],
    ["window.L = extend(L.a); function extend() {}", ["L"]],
    [UMD, []],
  ],
);

table(
  "knows which requires are sure to run",
  (record) => scriptFacts(record).requires.map((each) => each.runsAtLoad),
  [
    ["require('a'); b && require('c'); try { require('d') } catch {}", [true, false, false]],
    ["(function () { require('a') }).call(this); () => require('b')", [true, false]],
    [UMD, [true]],
  ],
);

table(
  "finds the uses of Node's globals",
  (record) => nodeGlobalUses(record).map(({ name, as }) => `${name} ${as}`),
  [
    ["({ ...process.env, global }); typeof Buffer", ["process value", "global shorthand", "Buffer test"]],
    ["process.env.NODE_ENV === 'a'; (process) => process.b; c.global", []],
    ["process.env.NODE_ENV = 'a'", ["process value"]],
  ],
);

table("lists the members that a script assigns", assignedNames, [
  ["a.b = 1; a.c = 2; a.prototype = 3; d.e = 4; // d.f = 5; d.g = 6", ["b", "c"]],
]);

table("follows a module's own URL", (record) => ownUrlUse(record)?.calls.length, [
  ["new URL(name, import.meta.url)", 1],
  ["const a = import.meta.url, b = a.slice(0, 9); fetch(b + name)", 0],
  ["class A { b() { this.base = new URL('.', import.meta.url).href } c(d) { new URL(d, this.base) } }", 1],
  ["console.log(import.meta.url)", undefined],
  ["const a = import.meta.url; new URL('./b.png', a); (a) => a + c", undefined],
]);

table("knows how a shipped script gets other files", (record) => Object.values(fetchesOf(record)), [
  ["self.importScripts('a.js', 'b.js')", [["a.js", "b.js"], false, false]],
  ["importScripts(a); new Worker(b)", [[], true, true]],
  ["// importScripts('a.js'), currentScript", [[], false, false]],
]);

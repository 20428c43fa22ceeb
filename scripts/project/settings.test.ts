import assert from "node:assert/strict";
import { it } from "node:test";
import { readSettings } from "./settings.ts";

it("fills in defaults", () => {
  const { alias, integrity, routes } = readSettings({ integrity: true });
  assert.deepEqual([alias, integrity, routes], [{}, true, "hash"]);
});

it("names a misspelt key, and the one that was meant", () => {
  for (const [given, meant] of [
    ["aliases", "alias"],
    ["inlcude", "include"],
    ["Pages", "pages"],
    ["integrety", "integrity"],
  ]) {
    assert.throws(() => readSettings({ [given]: [] }), {
      message: `Unknown setting "${given}" under "bivy" in package.json.\nDid you mean "${meant}"?`,
    });
  }
  assert.throws(() => readSettings({ classic: [] }), /The settings are: alias, format, /);
});

it("reports all wrong values at once, each with an example", () => {
  assert.throws(
    () => readSettings({ format: { a: "iife" }, base: "app" }),
    /"base".*\n.*"\/app\/"[^]*"format".*\n.*one of esm, commonjs, amd, classic/,
  );
});

it("refuses paths that leave the project, and text that would leave a policy", () => {
  for (const bad of [
    { pages: ["../a.html"] },
    { copy: ["/etc"] },
    { include: ["a/../../b"] },
    { csp: { "img-src": ["a; script-src *"] } },
    [],
  ]) {
    assert.throws(() => readSettings(bad), /cannot be|must be an object/);
  }
});

// Minifying and tree shaking keep what the code means, under `trim` and in a build, and still take out the rest.
import assert from "node:assert/strict";
import path from "node:path";
import { describe, it } from "node:test";
import { bivy, installed, project, snapshot, WAYS, write } from "../scripts/testing/scratch.ts";
import { open, resultOf } from "./support/browser.ts";

const esm = (name, files, manifest = {}) => installed(name, files, { type: "module", ...manifest });
const settings = (bivy = {}, rest = {}) => ({
  "package.json": { type: "module", bivy: { trim: true, ...bivy }, ...rest },
});

async function resultIn(t, way, root) {
  const site = await WAYS[way](root);
  t.after(site.close);
  return resultOf(await open(t, site.url));
}

const codeIn = (root, folder) =>
  Object.entries(snapshot(path.join(root, folder)))
    .flatMap(([name, code]) => (name.endsWith(".js") ? code : []))
    .join("\n");

const MINIFYING = [
  ["static server", "vendor"],
  ["dist/", "dist"],
];

describe("the names of classes", () => {
  const root = project({
    ...settings(),
    ...esm("errors", {
      "index.js": `export * from "./base.js"; export * from "./expired.js"; export * from "./others.js"; export * from "./read.js";`,
      "base.js": `export class BaseError extends Error { constructor() { super(); this.name = this.constructor.name; } }
        export default class Middle extends BaseError {}
        export const Stamped = (Base) => class extends Base { kind = new.target; tag() { const made = this.constructor; return made.name; } };`,
      "expired.js": `import Parent, * as base from "./base.js";
        export class Expired extends Parent {}
        export const Revoked = class extends base.BaseError {};
        export class Ticket extends base.Stamped(Object) {}
        export class NeverUsed extends Parent {}`,
      "others.js": `class Model { static table() { return this.name; } }
        export class Person extends Model {}
        export class Renamed extends Model { static name = "its own"; }
        export class Listed {}
        export class Asked {}
        export class Unread { size = 1; }`,
      "read.js": `import { Listed } from "./others.js"; export const listed = () => Listed.name;`,
    }),
    ...esm("heir", {
      "index.js": `import { BaseError as Base } from "errors"; export class Timeout extends Base {}`,
    }),
    ...installed("old", {
      "index.js": `var base = require("./base");
        function __extends(a, b) { a.prototype = Object.create(b.prototype, { constructor: { value: a } }); }
        exports.Refused = (function (_super) { __extends(Refused, _super); function Refused() { _super.call(this); } return Refused; })(base.Fault);
        exports.Denied = class Denied extends base.Fault {};`,
      "base.js": `function Fault() { this.name = this.constructor.name; } Fault.prototype.isFault = true; exports.Fault = Fault;`,
    }),
    "src/own.ts": `import { BaseError } from "errors";
      export class NotFound extends BaseError {}
      export class Plugin {}
      export class Private { size = 2; }`,
    "src/main.ts": `import { Asked, Expired, listed, Person, Renamed, Revoked, Ticket, Unread } from "errors";
      import { Timeout } from "heir";
      import { Denied, Refused } from "old";
      import { NotFound, Plugin, Private } from "./own.ts";
      const nameOf = (made: Function) => made.name;
      window.kept = [new Unread(), new Private()];
      window.result = [
        new Expired().name, new Revoked().name, new Timeout().name, new Refused().name, new Denied().name, new NotFound().name,
        new Ticket().tag(), Person.table(), Renamed.table(), listed(), Asked.name, nameOf(Plugin),
      ].join();`,
  });

  for (const [way, folder] of MINIFYING) {
    it(`are kept where code reads them, and only there: ${way}`, async (t) => {
      assert.equal(
        await resultIn(t, way, root),
        "Expired,Revoked,Timeout,Refused,Denied,NotFound,Ticket,Person,its own,Listed,Asked,Plugin",
      );
      assert.doesNotMatch(codeIn(root, folder), /"(Unread|Private|NeverUsed)"/);
    });

    it(`are kept once the project asks a value for its class: ${way}`, async (t) => {
      const root = project({
        ...settings(),
        ...esm("shapes", {
          "index.js": `class Broken extends RangeError {} class Hidden {} export class Circle {}
            export const make = () => [new Broken(), new Hidden()];`,
        }),
        "src/main.ts": `import { Circle, make } from "shapes"; class Own {} window.result = [make()[0], new Circle(), new Own()].length;`,
      });
      await bivy(root, "copy-deps");
      write(root, {
        "src/main.ts": `import { Circle, make } from "shapes"; class Own {}
          window.result = [make()[0], new Circle(), new Own()].map((value) => value.constructor.name).join();`,
      });
      assert.equal(await resultIn(t, way, root), "Broken,Circle,Own");
      assert.doesNotMatch(codeIn(root, folder), /"Hidden"/);
    });
  }
});

describe("side effects", () => {
  it("of the project's own modules stay, whatever its package.json says", async (t) => {
    const root = project({
      ...settings({}, { sideEffects: false }),
      "src/setup.ts": `window.ran = ["setup"]; export {};`,
      "src/parts/package.json": { type: "module", sideEffects: [] },
      "src/parts/index.ts": `export * from "./idle.ts"; export const used = "used";`,
      "src/parts/idle.ts": `window.ran.push("idle"); export const idle = 1;`,
      "src/main.ts": `import "./setup.ts"; import { used } from "./parts/index.ts"; window.result = [...window.ran, used];`,
    });
    assert.deepEqual(await resultIn(t, "dist/", root), ["setup", "idle", "used"]);
  });

  for (const [way] of MINIFYING) {
    it(`of a package that denies them stay if the setting names it: ${way}`, async (t) => {
      const files = {
        "index.js": `export * from "./core.js"; export { unused } from "./plugin.js";`,
        "core.js": "export const methods = [];",
        "plugin.js": `import { methods } from "./core.js"; methods.push("added"); export const unused = 1;`,
      };
      const root = project({
        ...settings(),
        ...esm("wrong", files, { sideEffects: false }),
        ...esm("right", files, { sideEffects: false }),
        "src/main.ts": `import { methods } from "wrong"; import { methods as others } from "right"; window.result = [methods, others];`,
      });
      await bivy(root, "copy-deps");
      write(root, settings({ sideEffects: ["wrong"] }));
      assert.deepEqual(await resultIn(t, way, root), [["added"], []]);
    });
  }

  it("are asked of a package that is not there, which gets a warning", async () => {
    const root = project({
      ...settings({ sideEffects: ["three", "thre"] }),
      ...esm("three", { "index.js": "export const scene = 1;" }),
      "src/main.ts": 'import "three";',
    });
    for (const command of ["copy-deps", "build"])
      assert.deepEqual((await bivy(root, command)).match(/Cannot find .*/g), [
        'Cannot find "thre", named by the "sideEffects" setting in package.json.',
      ]);
  });
});

describe("a build's tree shaking", () => {
  it("reaches into a namespace that a package passes on", async (t) => {
    const root = project({
      ...esm("schema", {
        "index.js": `import * as z from "./all.js"; export * from "./all.js"; export { z, z as default };
          export * as small from "./small.js";`,
        "all.js": `export const text = () => "text", number = () => "UNUSED"; export * as locales from "./locales.js";
          export let count = 0; export const bump = () => ++count;`,
        "locales.js": `export const de = "de", fr = "fr", it = "UNUSED";`,
        "small.js": "export const a = 1, b = 2;",
      }),
      ...esm("user", { "index.js": `import { z } from "schema"; export const french = () => z.locales.fr;` }),
      "src/schema.ts": `export { z } from "schema";`,
      "src/main.ts": `import y, { small } from "schema"; import * as all from "schema"; import { french } from "user";
        import { z } from "./schema.ts";
        const shadowed = (z: { text: string }) => z.text;
        window.result = [z.text(), (y as any).locales.de, all.z.bump(), z.count, french(), shadowed({ text: "own" }), small.a, small.c ?? "none", Object.keys(small)];`,
    });
    assert.deepEqual(await resultIn(t, "dist/", root), [
      "text",
      "de",
      1,
      1,
      "fr",
      "own",
      1,
      "none",
      ["a", "b"],
    ]);
    assert.doesNotMatch(codeIn(root, "dist"), /UNUSED/);
  });

  it("goes on where the order of modules must be kept", async (t) => {
    const root = project({
      ...esm(
        "kit",
        {
          "index.js": `export * from "./menu.js"; export * from "./table.js";`,
          "menu.js": `import "shim"; export const menu = String("menu");`,
          "table.js": `export const table = console.log("UNUSED");`,
        },
        { sideEffects: false },
      ),
      ...installed("shim", { "index.js": `exports.core = require("core");` }),
      ...esm("core", { "index.js": "export const core = {};" }),
      "src/setup.ts": `window.ran = ["setup"];`,
      "src/store.ts": `const create = () => window.ran.push("store"); export const store = create() as number;`,
      "src/shared.ts": `export const seen = window.ran.length;`,
      "src/a.ts": `import { store } from "./store.ts"; import { seen } from "./shared.ts"; export default [store, seen];`,
      "src/b.ts": `export { seen } from "./shared.ts";`,
      "src/main.ts": `import "./setup.ts"; import { menu } from "kit";
        window.never = () => import("./b.ts");
        import("./a.ts").then((a) => (window.result = [menu, ...a.default]));`,
    });
    assert.deepEqual(await resultIn(t, "dist/", root), ["menu", 2, 2]);
    assert.doesNotMatch(codeIn(root, "dist"), /UNUSED/);
  });
});

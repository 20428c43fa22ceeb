import assert from "node:assert/strict";
import { it } from "node:test";
import { mayReadClassName } from "./class-mentions.ts";
import { classesIn } from "./classes.ts";
import { ModuleRecord } from "./record.ts";

const namesOf = (origins) => [...origins].map((each) => each.name ?? each.path?.join(".") ?? each).join();

for (const [member, readsIt] of [
  ["constructor() { this.name = this.constructor.name; }", true],
  ["constructor() { this.name = new.target.name; }", true],
  ["tag() { const made = this.constructor; return made.name; }", true],
  ["tag() { const { name } = this.constructor; return name; }", true],
  ["tag() { const { name, size } = this.constructor; return name + size; }", true],
  ['tag() { return this["constructor"]["name"]; }', true],
  ["tag() { return this.constructor\n  .name; }", true],
  [`tag() { const made = this.constructor; ${"count();".repeat(100)} return made?.name; }`, true],
  ["static table({ plural }) { if (plural) { count(); } return `${plural}${this.name}`; }", true],
  ["static table = this.name;", true],
  ["static { register(this.name); }", true],
  ["static size() { return 1; } label() { return this.name; }", false],
  ['kind(o, n) { if (n === "Object" && o.constructor) n = o.constructor.name; }', false],
  ['kind(r, t) { return "Object" === t && r.constructor && (t = r.constructor.name), t; }', false],
  ["static size = 1; label() { return this.name; }", false],
  ["copy(other) { const Made = this.constructor; return new Made(other.name); }", false],
]) {
  it(`class { ${member.slice(0, 90)} } ${readsIt ? "reads" : "does not read"} its name`, () => {
    const code = `class A { ${member} }`;
    assert.equal(namesOf(new ModuleRecord(code).fact(classesIn).readingOwnName), readsIt ? "A" : "");
    assert.equal(mayReadClassName({ code }), readsIt);
  });
}

for (const [code, mayRead] of [
  ["log(Object.getPrototypeOf(value).constructor.name)", true],
  ['node.parent.constructor.name === "Group"', true],
  ["switch (node.parent.constructor.name) {}", true],
  ["({ type: this.array.constructor.name })", false],
]) {
  it(`${code} ${mayRead ? "is worth a parse" : "needs no parse"}`, () => {
    const { compared, readsOfAny } = new ModuleRecord(code).fact(classesIn);
    assert.equal(compared.length + readsOfAny.length, 1);
    assert.equal(mayReadClassName({ code }), mayRead);
  });
}

for (const [code, named] of [
  ["class shape {} log(shape.name)", "shape"],
  ["const shape = class {}; log(shape.name)", "shape"],
  ["class A {} const kind = A; log(kind.name)", "A"],
  ["class A {} class B {} let kind = isFirst ? A : B\nlog(kind.name)", "A,B"],
  ['import widget from "./widget.js"; log(widget.name)', "default"],
  ['import{Widget as w}from"./widget.js";log(w.name)', "Widget"],
  ['import * as all from "x"; const kind = all.Widget, { name } = kind;', "*.Widget"],
  ['import { all } from "x"; class A {} (user) => { const item = list[0]; log(user.name, item.id) }', ""],
]) {
  it(`finds ${named ? `that the name of ${named} is read` : "no read of a class's name"} in: ${code}`, () => {
    assert.equal(namesOf(new ModuleRecord(code).fact(classesIn).named), named);
    assert.equal(mayReadClassName({ code }), named !== "");
  });
}

for (const [code, bases] of [
  ["class B {} class A extends B {}", "B"],
  ["class A extends globalThis.Error {}", "Error"],
  ['import * as all from "x"; const Base = all.B; const A = class extends Base {};', "*.B"],
  ['const { B } = require("x"); class A extends B {}', "require"],
  ["const mix = (Base) => class M extends Base {}; class A extends mix(Error) {}", "Error,M"],
  ["function A() {} A.prototype = Object.create(Error.prototype);", "Error,create"],
  ["(function (_super) { __extends(A, _super); function A() {} })(TypeError);", "TypeError"],
]) {
  it(`A extends ${bases} in: ${code}`, () => {
    const { all, originsOf } = new ModuleRecord(code).fact(classesIn);
    const found = all.find(({ name }) => name === "A").bases.flatMap(originsOf);
    assert.equal(namesOf(found).split(",").sort().join(), bases);
  });
}

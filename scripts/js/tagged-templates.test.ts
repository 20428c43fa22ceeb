import assert from "node:assert/strict";
import { it } from "node:test";
import { runInNewContext } from "node:vm";
import { applyEdits } from "../base/text.ts";
import { hideFromDjango } from "../pages/django-placeholders.ts";
import { ModuleRecord } from "./record.ts";
import { lowerTaggedTemplates } from "./tagged-templates.ts";

const TAG = "const tag = (strings, ...values) => [strings, strings.raw, values];";
const resultOf = (code) => runInNewContext(`${TAG} JSON.stringify(eval(${JSON.stringify(code)}))`);

for (const code of [
  "tag`x`",
  "tag`x${1, 2}\\n\n${3}`",
  "tag`\\users x`",
  "tag`x${tag`x${1}`}${tag`y`}`",
  "({ own: 1, tag() { return this.own; } }).tag`x`",
  "const same = (strings) => strings, make = () => same`x`; make() === make()",
])
  it(`lowers ${JSON.stringify(code)}`, () => {
    for (const language of ["js", "ts"]) {
      const lowered = applyEdits(code, lowerTaggedTemplates(new ModuleRecord(code, language), /x/));
      assert.doesNotMatch(lowered, /`[^`]*x/);
      assert.equal(resultOf(lowered), resultOf(code));
      assert.equal(lowered.split("\n").length, code.split("\n").length);
    }
  });

it("lets the escapes for Django keep the value of every template", () => {
  const text = `\n//# sourceMappingURL=none\nimport a from "./a"; import b from '../b';`;
  const code = `[\`${text}\`,String.raw\`${text}\`]`;
  assert.doesNotMatch(hideFromDjango(code), /^\/\/#|from ["']/m);
  assert.deepEqual(JSON.parse(resultOf(hideFromDjango(code))), [text, text]);
});

import assert from "node:assert/strict";
import { it } from "node:test";
import fc from "fast-check";
import { DEFAULT_JSX, withPragmas } from "../base/jsx.ts";
import { compareWithEsbuild } from "../testing/compare-stripped.ts";
import { applyStripPlan, keyOf } from "./plan.ts";
import { planStrip, stripTypes, tryPlanStrip } from "./strip.ts";

const CLASSIC = { ...DEFAULT_JSX, runtime: "classic", factory: "h", fragment: "Frag" };
const RUNTIME = `data:text/javascript,${encodeURIComponent(`
  export const jsx = (...given) => given, jsxs = jsx, Fragment = "Fragment";
  export const createElement = (...given) => ["created", ...given];`)}`;

/** Runs a source as the loader would, with a runtime that gives back its arguments. */
async function run(source) {
  const { plan } = planStrip(source, true, DEFAULT_JSX);
  const links = plan.sites.flatMap(([, start, end, to]) => (to ? { start, end, text: `"${RUNTIME}"` } : []));
  return (await import(`data:text/javascript,${encodeURIComponent(applyStripPlan(source, plan, links))}`))
    .default;
}

const MEANINGS = {
  "a key, which is read last": [
    "let n = 0; export default<a key={n++ as number}>{n++}</a>",
    ["a", { children: 0 }, 1],
  ],
  "a key over lines": ["export default <a key={true // why\n ? 1\n : 2} />", ["a", {}, 1]],
  "a key that cannot leave its lines": [
    "export default <a key={`1\n2`}>b</a>",
    ["created", "a", { key: "1\n2" }, "b"],
  ],
  "a key that uses import.meta": [
    "export default <a key={typeof import.meta} />",
    ["created", "a", { key: "object" }],
  ],
  "names like those that are added": [
    "const _jsx = 1, __jsx = 2; export default <>{_jsx + __jsx}</>",
    ["Fragment", { children: 3 }],
  ],
  "a hashbang": ["#!/usr/bin/env node\nexport default <a />", ["a", {}]],
  "an enum at the start": ["enum E { A = 3 }\nexport default <a b={E.A} />", ["a", { b: 3 }]],
  "text that looks like a comment": [
    "export default <a>// b /* c */</a>",
    ["a", { children: "// b /* c */" }],
  ],
  "Windows line ends": ["export default <a\r\n b>\r\n c\r\n d\r\n</a>", ["a", { b: true, children: "c d" }]],
};

for (const [title, [source, expected]] of Object.entries(MEANINGS))
  it(`keeps the meaning of ${title}`, async () => assert.deepEqual(await run(source), expected));

it("keeps each expression on its line", () => {
  assert.equal(
    stripTypes(
      '<ul class="a"\n  id={id}>\n  Some\n  text\n  <li key={k}>{\n  name}</li>\n</ul>;',
      true,
      DEFAULT_JSX,
    ),
    `import { jsxs as _jsxs, jsx as _jsx } from "preact/jsx-runtime";_jsxs("ul", {class: "a", \n  id: id, children: [\n  "Some text", \n  \n  _jsx("li", {children: \n  name}, k)\n]});`,
  );
});

it("refuses broken markup, with its place", () => {
  for (const markup of ["<a></b>", "<a b={} />", "<a />\n<b />", "<a>"])
    assert.ok(tryPlanStrip(`\n\n${markup}`, true, DEFAULT_JSX).offset >= 2, markup);
});

it("follows pragmas, but not prose about them", () => {
  const after = (...comments) => withPragmas(DEFAULT_JSX, comments);
  assert.deepEqual(after("* @jsx h @jsxFrag Frag "), CLASSIC);
  assert.deepEqual(after("*\n * @jsxRuntime classic\n * @jsx h\n", " @jsxFrag Frag"), CLASSIC);
  assert.equal(withPragmas(CLASSIC, ["* @jsxImportSource @a/b "]).runtime, "automatic");
  assert.equal(after("* @jsxRuntime automatic @jsx h").runtime, "automatic");
  assert.deepEqual(after(" This needs no @jsx pragma."), DEFAULT_JSX);
  assert.equal(stripTypes("/** @jsx m */ <a />", false, DEFAULT_JSX), '/** @jsx m */ m("a", null)');
});

it("gives a source another key under other options", () => {
  const options = [undefined, DEFAULT_JSX, CLASSIC, { ...DEFAULT_JSX, importSource: "react" }];
  assert.equal(new Set(options.map((jsx) => keyOf("<a />", true, jsx))).size, 4);
});

it("agrees with esbuild on generated markup", () => {
  const joined = (part, between = "") => fc.array(part, { maxLength: 4 }).map((all) => all.join(between));
  const text = joined(
    fc.constantFrom(
      ..." |\n|\n\t |\u00a0|a|é😀|\\|`$|'|//|&amp;|&nbsp;|&#32;|&#10;|&#x41;|&no;|&|a rather long stretch of text".split(
        "|",
      ),
    ),
  );
  const { element } = fc.letrec((tie) => ({
    code: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(
        "a",
        "a as B",
        "\n(a!)\n",
        "/* c */ f<T>(a) // d\n",
        "`a${b}`",
        "(a, b)",
        "<T,>(a: T) => a",
      ),
      tie("element").map((inner) => `a && ${inner}`),
    ),
    attribute: fc.oneof(
      fc.constantFrom("on", "{...rest}", "{\n...(a as B)}", "/* c */", "b=<i />"),
      fc
        .tuple(fc.constantFrom("a", "data-b", "x:y", "class", "children"), tie("value"))
        .map((pair) => pair.join("=")),
    ),
    value: fc.oneof(
      text.map((each) => `"${each}"`),
      tie("code").map((code) => `{${code}}`),
    ),
    child: fc.oneof(
      { maxDepth: 3 },
      text,
      fc.constantFrom("{}", "{/* c\n*/}", "{...all}", '"'),
      tie("code").map((code) => `{${code}}`),
      tie("element"),
    ),
    element: fc
      .tuple(
        fc.constantFrom("", "p", "Box", "ui.box", "this.A", "My-tag", "svg:g", "_a", "$"),
        joined(tie("attribute"), "\n "),
        fc.constantFrom("", ' key="&lt;"', " key={a as B}", " key={\na +\nb!\n}"),
        joined(tie("child")),
      )
      .map(([name, props, key, children]) => `<${name && `${name} ${props}${key}`}>${children}</${name}>`),
  }));
  fc.assert(
    fc.property(element, fc.constantFrom(DEFAULT_JSX, CLASSIC), (markup, jsx) =>
      assert.equal(compareWithEsbuild(`export function f() { return${markup} }`, jsx), "same"),
    ),
    { seed: 1, numRuns: 60 },
  );
});

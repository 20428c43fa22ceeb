import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import htm from "htm";
import { parseSync } from "oxc-parser";
import { findTemplates } from "./find-templates.ts";
import { parseTemplate } from "./parse-template.ts";
import { writeCalls } from "./write-calls.ts";

const html = htm.bind((name, props, ...children) => ({ name, props: { ...props }, children }));

/** What htm would build from a parsed tree. */
function build(node, values) {
  if (node.kind === "text") return node.text;
  if (node.kind === "hole") return values[node.index];
  const props = {};
  for (const { kind, name, parts, hole } of node.attributes) {
    if (kind === "spread") Object.assign(props, build(hole, values));
    else if (parts.length === 0) props[name] = true;
    else props[name] = parts.map((part) => build(part, values)).reduce((a, b) => a + String(b));
  }
  const name = typeof node.name === "string" ? node.name : build(node.name, values);
  return { name, props, children: node.children.map((child) => build(child, values)) };
}

const noise = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((list) => list.join(""));
const inTag = noise(
  [" a", " b=", " c=${x}", ' d="1 ${x}>"', " ...${x}", "${x}", "\n", "=", "'", "/", "e", " "],
  4,
);
const inText = noise(
  ["t", " ", "\n", "\\n", "${x}", "<!--", "-->", "<!-- ${x} -->", ">", "<", "<//>", '"'],
  3,
);
const { markup } = fc.letrec((tie) => ({
  markup: fc
    .array(fc.oneof({ maxDepth: 3 }, inText, tie("tag")), { maxLength: 3 })
    .map((list) => list.join("")),
  tag: fc
    .tuple(fc.constantFrom("p", "br", "${x}", ""), inTag, tie("markup"), fc.nat(2))
    .map(
      ([name, props, inner, end]) => `<${name}${props}${["/>", `>${inner}<//>`, `>${inner}</${name}>`][end]}`,
    ),
}));

function parse(text) {
  const source = `html\`${text}\``;
  const [template] = findTemplates("a.ts", source).templates;
  let isFaulty = false;
  return { source, template, roots: parseTemplate(template, () => (isFaulty = true)), isFaulty };
}

test("a template that draws no complaint has the tree that htm builds", () => {
  const agrees = (text) => {
    const { template, roots, isFaulty } = parse(text);
    fc.pre(!isFaulty);
    const values = template.expressions.map((_, index) => ({ [index]: 1, toString: () => `(${index})` }));
    const expected = html(
      template.chunks.map((chunk) => chunk.text),
      ...values,
    );
    assert.deepEqual(
      roots.map((root) => build(root, values)),
      [expected ?? []].flat(),
    );
  };
  fc.assert(fc.property(markup, agrees), { numRuns: 2000 });
});

test("any template becomes valid code with each expression on its own line", () => {
  const linesOfHoles = (code) => code.split("\n").map((line) => line.match(/\bx\b/g)?.length ?? 0);
  const holds = (text) => {
    const { source, template, roots } = parse(text);
    const code = `html${writeCalls(source, template, roots)
      .map((chunk) => chunk.text)
      .join("x")}`;
    assert.deepEqual(parseSync("a.ts", code).errors, [], code);
    assert.deepEqual(linesOfHoles(code), linesOfHoles(source));
  };
  fc.assert(fc.property(markup, holds), { numRuns: 2000 });
});

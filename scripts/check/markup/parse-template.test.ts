import assert from "node:assert/strict";
import { after, test } from "node:test";
import fc from "fast-check";
import htm from "htm";
import { parseSync } from "oxc-parser";
import { HOME } from "../../testing/scratch.ts";
import { loadCompiler } from "../compiler.ts";
import { findTemplates } from "../find-templates.ts";
import { writeTsx } from "../tsx/write-file.ts";
import { parseTemplate } from "./parse-template.ts";

const compiler = await loadCompiler(HOME);
const api = new compiler.API({ cwd: HOME });
after(() => api.close());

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

async function parse(text) {
  const retained = await api.createSourceFile("/a.ts", `html\`${text}\``);
  const outline = findTemplates(compiler.syntax, retained.sourceFile);
  await retained.dispose();
  const [template] = outline.templates;
  let isFaulty = false;
  return { outline, template, roots: parseTemplate(template, () => (isFaulty = true)), isFaulty };
}

const RUNS = { numRuns: 700, seed: 24 };

test("a template that draws no complaint has the tree that htm builds", async () => {
  const agrees = async (text) => {
    const { template, roots, isFaulty } = await parse(text);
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
  await fc.assert(fc.asyncProperty(markup, agrees), RUNS);
});

test("any template, even half typed, becomes valid TSX that has each expression once, mapped both ways", async () => {
  const placesOfHoles = (code) => [...code.matchAll(/\bx\b/g)].map(({ index }) => index);
  const holds = async (whole, length) => {
    const { outline, template, roots } = await parse(whole.slice(0, length).replace(/\\$|\$\{x?$/, ""));
    const tsx = writeTsx("/a.ts", outline, new Map([[template, roots]]));
    assert.deepEqual(parseSync("a.tsx", tsx.text).errors, [], tsx.text);
    const [written, generated] = [placesOfHoles(outline.source), placesOfHoles(tsx.text)];
    assert.deepEqual(new Set(written.map((at) => tsx.toGenerated(at))), new Set(generated), tsx.text);
    for (const start of written) {
      const at = tsx.toGenerated(start);
      assert.deepEqual(tsx.toExactSource({ start: at, end: at + 1 }), { start, end: start + 1 });
    }
  };
  await fc.assert(fc.asyncProperty(markup, fc.nat(120), holds), RUNS);
});

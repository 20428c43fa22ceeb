// Holds the stripper to esbuild: both results are printed by esbuild, parsed by oxc, and their trees compared.
import { runInNewContext } from "node:vm";
import { transformSync } from "esbuild";
import { parseSync } from "oxc-parser";
import { pragmaComment, withPragmas } from "../base/jsx.ts";
import { applyEdits } from "../base/text.ts";
import { SourceError } from "../strip/fault.ts";
import { planStrip, stripTypes } from "../strip/strip.ts";

const tsconfigRaw = { compilerOptions: { verbatimModuleSyntax: true, useDefineForClassFields: true } };
const compile = (code, loader) =>
  transformSync(code, { loader, tsconfigRaw, legalComments: "none", jsxSideEffects: true }).code;
// esbuild takes a file with no import or export for a sloppy script.
const asModule = (code) => `${code}\nexport {};`;
const linesIn = (code) => code.split("\n").length;
const LAYOUT = new Set(["start", "end", "raw", "shorthand", "directive"]);

/** Each tool has its own names for what it imports for JSX, and its own place for those imports. */
function withoutJsxImports(code, source) {
  const { staticImports } = parseSync("a.js", code).module;
  const textOf = ({ start, end }) => code.slice(start, end);
  const written = parseSync("a.tsx", source).module.staticImports.flatMap(({ entries }) => entries);
  const isAdded = ({ localName }) => !written.some((each) => each.localName.value === localName.value);
  const added = staticImports.filter(({ entries }) => entries.some(isAdded));
  const names = added.flatMap(({ entries, moduleRequest }) =>
    entries.map(({ localName, importName }) => [
      localName.value,
      `${textOf(moduleRequest)}.${importName.name}`,
    ]),
  );
  return [
    applyEdits(
      code,
      added.map((span) => ({ ...span, text: "" })),
    ),
    new Map(names),
  ];
}

function treeOf(whole, jsxSource) {
  const [code, names] = jsxSource ? withoutJsxImports(whole, jsxSource) : [whole];
  const { program } = parseSync("a.js", code, { sourceType: "module", preserveParens: false });
  const isNoise = (node) =>
    node?.type === "EmptyStatement" ||
    (node?.type === "ExportNamedDeclaration" && !node.declaration && !node.source && !node.specifiers.length);
  // `super(), this.a = a` and `super(); this.a = a` are the same.
  const apart = (node) =>
    node?.expression?.type === "SequenceExpression" && node.type === "ExpressionStatement"
      ? node.expression.expressions.map((expression) => ({ type: node.type, expression }))
      : [node];
  return JSON.stringify(
    program.body.filter((node) => !isNoise(node)),
    (key, value) => {
      if (LAYOUT.has(key)) return;
      if (typeof value === "bigint") return `${value}`;
      if (value?.type === "CallExpression") {
        const renamed = (node) => names?.get(node.name) ?? node;
        value = { ...value, callee: renamed(value.callee), arguments: value.arguments.map(renamed) };
      }
      if (!Array.isArray(value)) return value;
      // Where a constructor stands in its class means nothing.
      const rank = (node) => Number(node?.kind !== "constructor");
      return value
        .filter((node) => !isNoise(node))
        .flatMap(apart)
        .sort((a, b) => rank(a) - rank(b));
    },
    1,
  );
}

/** No two tools write an enum alike, so enums are run, and the rest is compared with a variable in their place. */
function takeEnums(source, lang) {
  const enums = [];
  if (/\benum\b/.test(source)) {
    JSON.stringify(parseSync(`a.${lang}`, source).program, (_, node) => {
      if (node?.type === "TSEnumDeclaration" && !node.declare) enums.push(node);
      return typeof node === "bigint" ? 0 : node;
    });
  }
  const edits = enums.map(({ start, end, id }) => ({ start, end, text: `var ${id.name};` }));
  const code = enums.map(
    ({ start, end, id }) => `try { ${source.slice(start, end)}; all.push(${id.name}) } catch {}`,
  );
  return { rest: applyEdits(source, edits), enums: `var all = [];\n${code.join("\n")}\nJSON.stringify(all)` };
}

/** "same", "invalid" (to esbuild), "refused" (browsers cannot run it), "unread" (a syntax error to us), or the two trees from where they differ. */
export function compareWithEsbuild(written, jsx, lang = jsx ? "tsx" : "ts") {
  // esbuild would rename a file's own `Fragment`, to make room for the one that it imports.
  const source = jsx ? written.replace(/(?<!@)\b(Fragment|createElement|jsxs?)\b/g, "$1Own") : written;
  const strip = (code) => stripTypes(code, lang !== "jsx", jsx);
  const comments = jsx ? parseSync(`a.${lang}`, source).comments.map(({ value }) => value) : [];
  const pragmas = jsx ? pragmaComment(withPragmas(jsx, comments)) : "";
  const printedTreeOf = (code, loader) =>
    treeOf(compile(compile(asModule(code), loader), "js"), jsx && source);
  let expected;
  const { rest, enums } = takeEnums(source, lang);
  try {
    expected = [printedTreeOf(rest + pragmas, lang), runInNewContext(compile(enums, "ts"))];
  } catch {
    return "invalid";
  }
  try {
    const whole = strip(source);
    const { edits } = planStrip(source, lang !== "jsx", jsx).plan;
    const isInPlace = ([start, end, text]) => linesIn(source.slice(start, end)) === linesIn(text);
    if (linesIn(whole) !== linesIn(source) || !edits.every(isInPlace)) return "A line has moved.";
    compile(whole, "js");
    const stripped = rest === source ? whole : strip(rest);
    const actual = [printedTreeOf(stripped, "js"), runInNewContext(stripTypes(enums))];
    const [ours, theirs] = [actual.join("\n"), expected.join("\n")];
    if (ours === theirs) return "same";
    let at = 0;
    while (ours[at] === theirs[at]) at++;
    const near = (text) => text.slice(Math.max(0, at - 200), at + 400).replace(/\s+/g, " ");
    return `ours: ${near(ours)}\ntheirs: ${near(theirs)}`;
  } catch (error) {
    if (!(error instanceof SourceError)) return error.message;
    return error.remedy ? "refused" : "unread";
  }
}

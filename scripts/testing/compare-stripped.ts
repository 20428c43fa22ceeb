// Holds the stripper to esbuild: both results are printed by esbuild, parsed by oxc, and their trees compared.
import { runInNewContext } from "node:vm";
import { transformSync } from "esbuild";
import { parseSync } from "oxc-parser";
import { applyEdits } from "../base/text.ts";
import { SourceError } from "../strip/fault.ts";
import { stripTypes } from "../strip/strip.ts";

const tsconfigRaw = { compilerOptions: { verbatimModuleSyntax: true, useDefineForClassFields: true } };
const compile = (code, loader) => transformSync(code, { loader, tsconfigRaw, legalComments: "none" }).code;
// esbuild takes a file with no import or export for a sloppy script.
const asModule = (code) => `${code}\nexport {};`;
const LAYOUT = new Set(["start", "end", "raw", "shorthand", "directive"]);

function treeOf(code) {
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
function takeEnums(source) {
  const enums = [];
  if (/\benum\b/.test(source)) {
    JSON.stringify(parseSync("a.ts", source).program, (_, node) => {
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
export function compareWithEsbuild(source) {
  let expected;
  const { rest, enums } = takeEnums(source);
  try {
    expected = [treeOf(compile(compile(asModule(rest), "ts"), "js")), runInNewContext(compile(enums, "ts"))];
  } catch {
    return "invalid";
  }
  try {
    const whole = stripTypes(source);
    if (whole.split("\n").length !== source.split("\n").length) return "The number of lines changed.";
    compile(whole, "js");
    const stripped = rest === source ? whole : stripTypes(rest);
    const actual = [
      treeOf(compile(compile(asModule(stripped), "js"), "js")),
      runInNewContext(stripTypes(enums)),
    ];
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

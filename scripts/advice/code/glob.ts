// import.meta.glob as the list of imports that it stands for.
import { argumentsOf, lastName, type Node } from "../../js/nodes.ts";
import { isRecord, staticValue } from "../../js/static-value.ts";
import { relativeSpecifier } from "../../project/bundler-paths.ts";
import type { Module } from "../../project/module.ts";
import { codeStyle, nameForFile } from "../code-style.ts";
import type { Finding } from "../finding.ts";

/** Nothing, unless the patterns and options are plain values. */
export function globFix(module: Module, callee: Node): Finding["fix"] {
  const [given, options = {}] = (argumentsOf(callee) ?? []).map((each) => staticValue(each));
  const patterns = [given].flat();
  if (!patterns.every((each) => typeof each === "string") || !isRecord(options)) return;
  const { eager = lastName(callee) === "globEager", import: name, as, query = as, ...others } = options;
  if (
    Object.keys(others).length > 0 ||
    ![name, query].every((each) => /^(string|undefined)$/.test(typeof each))
  )
    return;
  const suffix = query ? `?${`${query}`.replace(/^\?/, "")}` : "";
  const taken = (name ?? (as ? "default" : undefined)) as string | undefined;

  return (fixer) => {
    const { code, record, file: importer } = module;
    const { quote, lineEnd } = record.fact(codeStyle);
    const { start, end } = callee.parent!;
    const files = fixer.glob(patterns);
    if (!files) return [];
    const isRelative = patterns.every((pattern) => /^!|^\.\.?\//.test(pattern));
    const entries = files.map(({ file, url }) => {
      const specifier = relativeSpecifier(importer, file);
      const key = quote(isRelative ? specifier : url);
      if (!eager) {
        const then = taken ? `.then((module) => module.${taken})` : "";
        return `${key}: () => import(${quote(specifier + suffix)})${then}`;
      }
      const local = fixer.freeName(`${nameForFile(specifier)}File`);
      const clause = !taken ? `* as ${local}` : taken === "default" ? local : `{ ${taken} as ${local} }`;
      fixer.addImport(clause, specifier + suffix);
      return `${key}: ${local}`;
    });
    fixer.note({
      rule: "glob-listed",
      source: module,
      offset: start,
      what: (at) =>
        `import.meta.glob(${patterns.map((each) => `"${each}"`).join(", ")}), at ${at}, is now a list of ${entries.length}.`,
      remedy: "When you add such a file, add it there too.",
    });
    const indent = /^[ \t]*/.exec(code.slice(code.lastIndexOf("\n", start) + 1, start))![0];
    const object = `{${entries.map((entry) => `${lineEnd}${indent}  ${entry},`).join("")}${lineEnd}${indent}}`;
    const type = eager ? "any" : "() => Promise<any>";
    const text = record.language.startsWith("ts") ? `${object} as Record<string, ${type}>` : object;
    const isSafe = /^(VariableDeclarator|CallExpression|Property|ReturnStatement)$/.test(
      callee.parent!.parent!.type,
    );
    return [{ start, end, text: isSafe ? text : `(${text})` }];
  };
}

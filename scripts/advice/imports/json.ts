// A browser imports JSON only with an attribute, and gives only a default export.
import fs from "node:fs";
import type { Edit } from "../../base/text.ts";
import { importedBy } from "../../js/links.ts";
import { memberUse } from "../../js/members.ts";
import type { Node } from "../../js/nodes.ts";
import type { Reference } from "../../js/references.ts";
import { variableOf } from "../../js/scopes.ts";
import type { Module } from "../../project/module.ts";
import { codeStyle, nameForFile } from "../code-style.ts";
import type { Finding, Fixer } from "../finding.ts";
import { declareInPlaceOf, exportsOf, statementOf } from "./statements.ts";

export function* jsonImport(module: Module, reference: Reference, file: string): Generator<Finding> {
  const { kind, specifier, type, names, namespace, start, end } = reference;
  const base = { isError: true, source: module, offset: start };
  const takesMembers =
    names.some((name) => name !== "default") ||
    (!type &&
      namespace !== undefined &&
      (namespace === "*" || !isOnlyDefault(module.record.useOf(namespace))));
  if (takesMembers) {
    yield {
      ...base,
      rule: "json-members",
      what: (at) => `"${specifier}", imported by ${at}, has only a default export, as it is JSON.`,
      remedy: `Import that, and take the members from it: import data from "${specifier}" with { type: "json" }`,
      fix: (fixer) => takeFromDefault(module, reference, file, fixer),
    };
  } else if (!type) {
    const attribute = (): string => `{ type: ${module.record.fact(codeStyle).quote("json")} }`;
    yield {
      ...base,
      rule: "json-attribute",
      what: (at) => `Browsers cannot import "${specifier}", imported by ${at}.`,
      remedy:
        kind === "static"
          ? 'Add: with { type: "json" }'
          : 'Add a second argument: { with: { type: "json" } }',
      fix: () =>
        kind === "static"
          ? [{ start: end, end, text: ` with ${attribute()}` }]
          : [
              {
                start: end,
                end: reference.whole.end,
                text: `, { with: ${attribute()} })${spread(module, reference)}`,
              },
            ],
    };
  }
}

const isOnlyDefault = ({ members, escapes }: ReturnType<typeof memberUse>): boolean =>
  !escapes && members.every((name) => name === "default");

/** A bundler's `import()` of JSON also has the members. They are added, unless the code plainly takes the default. */
function spread({ record }: Module, { whole }: Reference): string {
  const call = record.syntax.nodesOf("ImportExpression").find(({ start }) => start === whole.start)!;
  return takesOnlyDefault(call) ? "" : ".then((json) => ({ ...json.default, default: json.default }))";
}

function takesOnlyDefault(call: Node): boolean {
  const usesOf = (pattern: Node): Node[] | undefined => variableOf(pattern)?.uses;
  const parent = call.parent!;
  if (parent.type === "AwaitExpression") {
    const holder = parent.parent!;
    return isOnlyDefault(memberUse((holder.type === "VariableDeclarator" && usesOf(holder.id)) || [parent]));
  }
  const then =
    parent.type === "MemberExpression" && parent.parent?.type === "CallExpression" && parent.parent;
  const [callback] = then ? then.arguments : [];
  const uses = callback && "params" in callback && callback.params[0] && usesOf(callback.params[0]);
  return Boolean(uses && isOnlyDefault(memberUse(uses)));
}

function takeFromDefault(module: Module, reference: Reference, file: string, fixer: Fixer): Edit[] {
  const { code, record } = module;
  const { quote, semicolon } = record.fact(codeStyle);
  const { whole, start, end, namespace, isStar, specifier } = reference;
  const from = `from ${code.slice(start, end)} with { type: ${quote("json")} }`;
  const use = namespace && namespace !== "*" && !reference.local && record.useOf(namespace);
  if (use && !use.escapes && !use.members.includes("default"))
    return [{ ...whole, text: `import ${namespace} ${from}${semicolon}` }];

  const data = reference.local ?? fixer.freeName(`${nameForFile(specifier)}Json`);
  const imported = importedBy(statementOf(module, reference)).filter(({ local }) => local !== data);
  const exported = isStar
    ? keysOf(file).map((name) => ({ name, imported: name }))
    : exportsOf(module, reference);
  const declare = (keyword: string, taken: { name: string; imported: string }[]): string[] => {
    const isMember = (each: { name: string; imported: string }): boolean =>
      each.name !== "default" && each.imported !== "default" && each.imported !== "*";
    const members = taken
      .filter(isMember)
      .map(({ name, imported }) =>
        name === imported ? name : `${isName(imported) ? imported : quote(imported)}: ${name}`,
      );
    const others = taken
      .filter((each) => !isMember(each))
      .map(({ name, imported }) => {
        const value =
          { default: data, "*": `{ ...${data}, default: ${data} }` }[imported] ??
          `${data}[${quote(imported)}]`;
        return name === "default" ? `export default ${value}` : `${keyword} ${name} = ${value}`;
      });
    return members.length > 0 ? [`${keyword} { ${members.join(", ")} } = ${data}`, ...others] : others;
  };
  return declareInPlaceOf(module, reference, [
    `import ${data} ${from}`,
    ...declare(
      "const",
      imported.map(({ local, imported }) => ({ name: local, imported })),
    ),
    ...declare("export const", exported),
  ]);
}

const isName = (key: string): boolean => /^[a-z_$][\w$]*$/i.test(key);

function keysOf(file: string): string[] {
  try {
    return Object.keys(JSON.parse(fs.readFileSync(file, "utf8").trim())).filter(
      (key) => isName(key) && key !== "default",
    );
  } catch {
    return [];
  }
}

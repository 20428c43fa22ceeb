// With `useDefineForClassFields: false`, TypeScript drops a field that has only a type. In JavaScript it is undefined.
import type { TsconfigCompilerOptions } from "oxc-resolver";
import type { Module } from "../../project/module.ts";
import { compilerOptionsOf } from "../../project/tsconfig.ts";
import type { Finding } from "../finding.ts";

/** It is also the default for a target before ES2022. */
export const assignsFields = ({ useDefineForClassFields, target = "" }: TsconfigCompilerOptions): boolean =>
  !(useDefineForClassFields ?? !/^es(\d|201\d|202[01])$/i.test(target));

/** Only in a subclass can such a field wipe out a value, or hide an accessor. */
export function* checkClassFields(module: Module): Generator<Finding> {
  const { record, code, file } = module;
  if (!record.language.startsWith("ts") || !code.includes("extends") || !code.includes("class")) return;
  if (!assignsFields(compilerOptionsOf(file))) return;
  for (const field of record.syntax.nodesOf("PropertyDefinition")) {
    const { value, key, decorators, definite, override, start } = field;
    const owner = field.parent!.parent!;
    if (value || key.type === "PrivateIdentifier" || decorators.length > 0) continue;
    if (!("superClass" in owner && owner.superClass)) continue;
    const mark = code.indexOf("!", key.end);
    yield {
      rule: "class-fields",
      source: module,
      offset: start,
      what: (at) =>
        `The field ${code.slice(key.start, key.end)}, at ${at}, is set to undefined after the base class has run, as "useDefineForClassFields": false is not followed.`,
      remedy: "If it only gives a type, write declare before it.",
      fix: () => [
        {
          start,
          end: key.start,
          text: `declare ${code.slice(start, key.start).replace(override ? /override\s+/ : "", "")}`,
        },
        ...(definite ? [{ start: mark, end: mark + 1, text: "" }] : []),
      ],
    };
  }
}

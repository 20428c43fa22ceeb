// The ES module in front of a CommonJS, AMD or classic file.
import type { WrapperPlan } from "../../inspect/exports/wrapper-plan.ts";
import { hintsFor } from "../../inspect/script/providers.ts";
import type { ScriptFacts } from "../../inspect/script/script-facts.ts";
import type { Packages } from "../../resolve/packages.ts";
import { pickGlobal } from "../../runtime/pick-global.ts";
import { exactFileSpecifier, quote, virtualSpecifier } from "../code.ts";

export function wrapperOf(packages: Packages, file: string, facts: ScriptFacts, plan: WrapperPlan): string {
  const isClassic = facts.format === "classic";
  const read = (name: string): string => `${isClassic ? "globalOf" : "memberOf"}(value, ${quote(name)})`;
  const refreshes = plan.unseen.map((name) => `$${plan.names.indexOf(name)} ??= ${read(name)};`);
  const lines = [
    `import { afterScript, defaultOf, globalOf, memberOf, namespaceOf } from ${virtualSpecifier("runtime", "interop")};`,
    `const value = require(${exactFileSpecifier(file, file)});`,
    "export default defaultOf(value);",
    ...plan.names.map(
      (name, index) =>
        `let $${index} = /* @__PURE__ */ ${read(name)}; export { $${index} as ${quote(name)} };`,
    ),
    // Names that are asked for may come from a plugin that has yet to run.
    `afterScript(${refreshes.length > 0 ? `() => { ${refreshes.join(" ")} }` : ""});`,
  ];
  // `import()` settles to whatever a module's `then` hands it: here, every name that the script really has.
  if (plan.isDynamic)
    lines.push(
      `export const then = /* @__PURE__ */ namespaceOf(value, ${quote(isClassic ? facts.provides : [])});`,
    );
  // A UMD file that is imported only for its effect is meant to leave its global behind.
  const global =
    plan.isSideEffectImport &&
    facts.isUniversal &&
    !isClassic &&
    pickGlobal(facts.provides, hintsFor(packages, file), true);
  if (global) lines.push(`globalThis[${quote(global)}] ??= value;`);
  return lines.join("\n");
}

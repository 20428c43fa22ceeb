// In Node, a default import is all of `module.exports`, even with `__esModule`. A package that was written for that
// shows it, by taking `default` or another of the script's exports out of what it imported.
import { ModuleRecord } from "../../../js/record.ts";
import type { PackageFile } from "../../inspect/lookups.ts";
import { quote, virtualSpecifier } from "../code.ts";
import type { Conversion } from "../conversion.ts";

/** The module to import in place of a script, if `importer` may expect Node's kind of default as `local`. */
export async function nodeDefault(
  { lookups }: Pick<Conversion, "lookups">,
  specifier: string,
  { file, mayBeCompiled }: PackageFile,
  importer: ModuleRecord,
  local: string,
): Promise<string | undefined> {
  const lexed = await lookups.lexedExports(file);
  const isKnown = lexed.includes("default");
  if (!isKnown && !mayBeCompiled) return;
  const { members, isInvoked } = importer.estimateUseOf(local);
  const distinctive = members.filter(
    (name) => name === "default" || (!isInvoked && (!isKnown || lexed.includes(name))),
  );
  if (distinctive.length === 0) return;
  // What the lexer cannot see shows when the script has run.
  return [
    `import { defaultForNode } from ${virtualSpecifier("runtime", "interop")};`,
    `export * from ${virtualSpecifier("resolve", specifier)};`,
    `export default defaultForNode(require(${quote(specifier)}), ${quote(distinctive)});`,
  ].join("\n");
}

// Finds the modules that an AMD file asks for.
import path from "node:path";
import { isBare, relativeUrl } from "../../../base/paths.ts";
import type { ScriptFacts } from "../../inspect/script/script-facts.ts";
import { quote, virtualSpecifier } from "../code.ts";
import type { Conversion } from "../conversion.ts";

/** A UMD file whose AMD branch names something missing runs as a classic script, if the globals for that are there. */
export async function chooseUmdBranch(
  tools: Conversion,
  file: string,
  facts: ScriptFacts,
): Promise<ScriptFacts> {
  const { inspector, lookups, resolver } = tools;
  if (facts.format !== "amd" || !facts.worksWithoutAmd || inspector.overridesOf(file).format) return facts;
  const missing = facts.amdIds
    .map((id) => resolver.resolve(amdModule(tools, id, file).specifier, file))
    .filter((found) => found.kind === "missing");
  if (missing.length === 0) return facts;
  const asClassic = (await inspector.factsOf(file, "classic"))!;
  const instead = asClassic.needs.filter(({ name }) => !facts.needs.some((need) => need.name === name));
  const provided = await lookups.providers(file, instead, "classic");
  // With no global in its place, a package that is not installed is needed either way.
  const isCovered =
    instead.length > 0 || missing.every(({ within, specifier }) => within || !isBare(specifier));
  return isCovered && instead.every(({ name }) => provided.some(({ global }) => global === name))
    ? asClassic
    : facts;
}

export function amdSpecifier(tools: Conversion, id: string, file: string): string {
  const { specifier, isText } = amdModule(tools, id, file);
  return isText ? virtualSpecifier("text", specifier) : quote(specifier);
}

/** An AMD id names a package, or else a path from some folder above the file. */
function amdModule(
  tools: Pick<Conversion, "packages" | "resolver">,
  id: string,
  file: string,
): { specifier: string; isText: boolean } {
  const [, plugin = "", name = id] = /^(?:.*\/)?(text|json|css)!(.+)/.exec(id) ?? [];
  const exists = (specifier: string): boolean => tools.resolver.resolve(specifier, file).kind !== "missing";
  const top = tools.packages.ownerOf(file)?.folder ?? path.dirname(file);
  const wanted = plugin === "css" ? name.replace(/(\.css)?$/, ".css") : name;
  const guesses = [wanted];
  for (
    let folder = path.dirname(file);
    isBare(name) && folder.startsWith(top);
    folder = path.dirname(folder)
  ) {
    guesses.push(decodeURI(relativeUrl(path.dirname(file), path.join(folder, wanted))));
  }
  return { specifier: guesses.find(exists) ?? wanted, isText: plugin === "text" };
}

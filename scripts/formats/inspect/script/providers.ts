// Finds the package behind a global that a script expects, such as `jQuery` or `L`.
import path from "node:path";
import { isCode } from "../../../base/paths.ts";
import { escapeRegExp } from "../../../base/text.ts";
import { isAssigned, memberReadFrom, type Node } from "../../../js/nodes.ts";
import { ModuleRecord } from "../../../js/record.ts";
import { manifestFileOf } from "../../../project/project.ts";
import type { Scan } from "../../../project/scan.ts";
import type { Format } from "../../../project/settings.ts";
import { dependsOn, type Package, type Packages, splitSpecifier } from "../../resolve/packages.ts";
import type { Resolving } from "../../resolve/resolver.ts";
import { simplify } from "../../runtime/pick-global.ts";
import type { Inspecting } from "../inspector.ts";
import type { ScriptGlobals } from "./script-globals.ts";

/** Where a global comes from: a package by its specifier, or one file. */
export type Provider = { global: string } & ({ specifier: string } | { file: string });

interface Candidate {
  specifier: string;
  /** Whether the script's own package points to it. */
  isRelated: boolean;
  isImported: boolean;
}

export async function findProviders(
  tools: Inspecting,
  scans: Scan[],
  file: string,
  needs: ScriptGlobals["needs"],
  format?: Format,
): Promise<Provider[]> {
  const settings = tools.inspector.overridesOf(file).needs ?? {};
  const providers = Object.entries(settings).map(([global, specifier]) =>
    namedProvider(tools, global, specifier, file),
  );
  const owner = tools.packages.ownerOf(file);
  const wanted = needs.filter(({ name }) => !Object.hasOwn(settings, name));
  if (!owner || wanted.length === 0) return providers;
  const candidates = tools.inspector.once(`candidates ${owner.folder}`, () =>
    candidatesFor(tools, scans, owner),
  );

  const found: (Candidate & { entry: string; name: string; isOptional: boolean })[] = [];
  for (const { name, isOptional } of wanted) {
    for (const candidate of candidates) {
      const isEligible = !isOptional || candidate.isRelated || (candidate.isImported && format === "classic");
      // A package's entry loads its parts, so a part that can do without it must not load the entry.
      if (!isEligible || (isOptional && candidate.specifier === owner.name)) continue;
      const entry = tools.inspector.once(`entry ${candidate.specifier} ${owner.folder}`, () =>
        tools.resolver.fileOf(candidate.specifier, path.join(owner.folder, "package.json")),
      );
      if (!entry || entry === file || !isCode(entry) || !(await defines(tools, candidate, entry, name)))
        continue;
      found.push({ ...candidate, entry, name, isOptional });
      break;
    }
  }
  // Of `window.Zepto || window.jQuery`, the one that the script's own package points to is enough.
  const hasRelated = found.some(({ isRelated }) => isRelated);
  for (const { name, specifier, entry, isOptional, isRelated } of found) {
    if (!isOptional || isRelated || !hasRelated)
      providers.push({ global: name, ...(specifier === owner.name ? { file: entry } : { specifier }) });
  }
  return providers;
}

function namedProvider(
  { project, resolver }: Resolving,
  global: string,
  specifier: string,
  importer: string,
): Provider {
  const file = resolver.fileOf(specifier, importer) ?? resolver.fileOf(specifier, manifestFileOf(project));
  return file && specifier.startsWith(".") ? { global, file } : { global, specifier };
}

/** The packages that could define a global, likeliest first. */
function candidatesFor({ project }: Resolving, scans: Scan[], owner: Package): Candidate[] {
  const { name, description, keywords } = owner.manifest;
  const about = `${name} ${description} ${keywords}`.toLowerCase().split(/[^a-z\d]+/);
  const declared = [...dependsOn(owner.manifest), owner.name];
  const requests = scans.flatMap((scan) => scan.requests);
  const imported = requests.map(({ specifier }) => splitSpecifier(specifier)[0]).sort();

  const candidates = [...new Set([...declared, ...imported, ...dependsOn(project.manifest)])].map(
    (specifier) => ({
      specifier,
      isRelated: declared.includes(specifier) || about.includes(specifier.replace(/\.?js$/, "")),
      isImported: imported.includes(specifier),
    }),
  );
  return candidates.sort((a, b) => Number(b.isRelated) - Number(a.isRelated));
}

async function defines(
  { inputs, inspector }: Inspecting,
  { specifier, isRelated, isImported }: Candidate,
  file: string,
  name: string,
): Promise<boolean> {
  // A name alone proves little: a project may hold a tool that happens to be called the same.
  if ((isRelated || isImported) && name.length > 1 && simplify(specifier) === simplify(name)) return true;
  if (!inputs.derive(`may assign ${name}`, file, ({ code }) => mayAssign(code, name))) return false;
  const facts = await inspector.factsOf(file);
  if (!facts) return inputs.derive(`sets ${name}`, file, (record) => setsGlobal(record, name));
  const isScript = facts.format === "classic" || facts.isUniversal;
  return facts.provides.includes(name) && (isScript || !facts.declared.includes(name));
}

/** A look at the text, which spares most candidates a parse. */
function mayAssign(code: string, name: string): boolean {
  const word = escapeRegExp(name);
  return new RegExp(
    `${word}(?<![\\w$]${word})(?:(?:["']\\])?\\s*=(?![=>])|(?<=(?:var|let|class|function)\\s+${word})(?![\\w$]))`,
  ).test(code);
}

/** Whether an ES module has `window.name = …`. */
function setsGlobal(record: ModuleRecord, name: string): boolean {
  const mayBeSet = new RegExp(`(window|self|globalThis)\\W+${escapeRegExp(name)}`).test(record.code);
  const isSet = (use: Node): boolean => memberReadFrom(use) === name && isAssigned(use.parent!);
  return mayBeSet && ["window", "self", "globalThis"].some((each) => record.usesOfGlobal(each).some(isSet));
}

/** Names that a script's global is likely to resemble. */
export function hintsFor(packages: Packages, file: string): string[] {
  const packageName = packages.ownerOf(file)?.name.replace(/^@.*\//, "") ?? "";
  return [path.basename(file).replace(/(\.(min|iife|umd|global|all))*\.\w+$/, ""), packageName];
}

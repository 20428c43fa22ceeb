// Finds the package behind a global that a script expects, such as `jQuery` or `L`.
import path from "node:path";
import { isCode } from "../project/paths.ts";
import { exactly, helper, quote } from "./code.ts";
import type { Context } from "./context.ts";
import { dependsOn, type Package, splitSpecifier } from "./packages.ts";
import { simplify } from "./runtime/pick-global.ts";
import type { ScriptFacts } from "./script-facts.ts";

interface Candidate {
  specifier: string;
  file: string;
  /** Whether the script's own package points to it. */
  isRelated: boolean;
  isImported: boolean;
}

/** CommonJS statements that put in place each global that a file needs. */
export async function provideGlobals(context: Context, file: string, facts?: ScriptFacts): Promise<string> {
  const { needs = {} } = context.overridesOf(file);
  const providers = new Map(
    Object.entries(needs).map(([name, specifier]) => [name, settingsProvider(context, specifier, file)]),
  );
  const owner = context.packages.ownerOf(file);
  const wanted = facts?.needs.filter(({ name }) => !providers.has(name)) ?? [];
  const candidates =
    owner && wanted.length > 0
      ? context
          .once(`candidates ${owner.folder}`, () => candidatesFor(context, owner))
          .filter((each) => each.file !== file)
      : [];

  const found: (Candidate & { name: string; isOptional: boolean })[] = [];
  for (const { name, isOptional } of wanted) {
    for (const candidate of candidates) {
      const isWelcome =
        !isOptional || candidate.isRelated || (candidate.isImported && facts!.format === "classic");
      // A package's entry loads its parts, so a part that can do without it must not load the entry.
      if (
        !isWelcome ||
        (isOptional && candidate.specifier === owner!.name) ||
        !(await defines(context, candidate, name))
      )
        continue;
      found.push({ ...candidate, name, isOptional });
      break;
    }
  }
  // Of `window.Zepto || window.jQuery`, the one that the script's own package points to is enough.
  const hasRelated = found.some(({ isRelated }) => isRelated);
  for (const { name, specifier, file: entry, isOptional, isRelated } of found) {
    if (!isOptional || isRelated || !hasRelated)
      providers.set(name, specifier === owner!.name ? exactly(entry, file) : quote(specifier));
  }
  return [...providers]
    .map(([name, from]) => `${helper("globals", "provide")}(${quote(name)}, () => require(${from}));`)
    .join("");
}

function settingsProvider(context: Context, specifier: string, file: string): string {
  const found =
    context.resolver.fileOf(specifier, file) ?? context.resolver.fileOf(specifier, context.manifestFile);
  return found && specifier.startsWith(".") ? exactly(found, file) : quote(specifier);
}

/** The packages that could define a global, likeliest first. */
function candidatesFor(context: Context, owner: Package): Candidate[] {
  const { name, description, keywords } = owner.manifest;
  const about = `${name} ${description} ${keywords}`.toLowerCase().split(/[^a-z\d]+/);
  const declared = [...dependsOn(owner.manifest), owner.name];
  const requests = context.scans.flatMap((scan) => scan.requests);
  const imported = requests.map(({ specifier }) => splitSpecifier(specifier)[0]).sort();

  const candidates = [...new Set([...declared, ...imported, ...dependsOn(context.project.manifest)])].flatMap(
    (specifier) => {
      const entry = context.resolver.fileOf(specifier, path.join(owner.folder, "package.json"));
      if (!entry || !isCode(entry)) return [];
      const isRelated = declared.includes(specifier) || about.includes(specifier.replace(/\.?js$/, ""));
      return { specifier, file: entry, isRelated, isImported: imported.includes(specifier) };
    },
  );
  return candidates.sort((a, b) => Number(b.isRelated) - Number(a.isRelated));
}

async function defines(
  context: Context,
  { specifier, file, isRelated, isImported }: Candidate,
  name: string,
): Promise<boolean> {
  // A name alone proves little: a project may hold a tool that happens to be called the same.
  if ((isRelated || isImported) && name.length > 1 && simplify(specifier) === simplify(name)) return true;
  const { assigned, onWindow } = context.once(`assignments ${file}`, () =>
    assignmentsIn(context.inputs.text(file)),
  );
  if (!assigned.has(name)) return false;
  const facts = await context.factsOf(file);
  if (!facts) return onWindow.has(name);
  const isScript = facts.format === "classic" || facts.isUniversal;
  return facts.provides.includes(name) && (isScript || !facts.declared.includes(name));
}

/** A first look, which spares most candidates a full analysis. */
function assignmentsIn(code: string): { assigned: Set<string>; onWindow: Set<string> } {
  const names = (pattern: RegExp): string[] => [...code.matchAll(pattern)].map((match) => match[1]!);
  const members = names(/(?:\.|\[["'])([\w$]+)(?:["']\])?\s*=(?!=)/g);
  const declared = names(/^(?:(?:var|let|const|class|function)\s+)?([\w$]+)/gm);
  return {
    assigned: new Set([...members, ...declared]),
    onWindow: new Set(names(/\b(?:window|self|globalThis)\.([\w$]+)\s*=(?!=)/g)),
  };
}

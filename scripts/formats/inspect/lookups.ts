// The questions whose answers lie beyond the package that is being converted: in other packages, or in the project.
// Questions and answers are plain data. A bundle is still right for as long as its questions get the same answers.
import { isBare, isCode } from "../../base/paths.ts";
import type { Scan } from "../../project/scan.ts";
import type { Format } from "../../project/settings.ts";
import { describeMissing, type Missing } from "../resolve/missing.ts";
import type { Conditions, ImportKind } from "../resolve/resolver.ts";
import { lexedExports } from "./exports/export-names.ts";
import { moduleExports } from "./exports/module-exports.ts";
import { namesReadByProject } from "./exports/class-name-reads.ts";
import { hasSideEffects } from "./exports/side-effects.ts";
import type { Usage } from "./exports/usage.ts";
import { planWrapper, type WrapperPlan } from "./exports/wrapper-plan.ts";
import type { Inspecting } from "./inspector.ts";
import { findProviders, type Provider } from "./script/providers.ts";
import type { ScriptGlobals } from "./script/script-globals.ts";

/** A package's file, as its importers see it. */
export interface PackageFile {
  file: string;
  /** Its package's folder and name. */
  folder: string;
  name: string;
  isScript: boolean;
  /** Whether it has `export *` from another package. */
  hasStars: boolean;
  /** Whether it is a script that may have been compiled from an ES module. */
  mayBeCompiled: boolean;
  /** The folder of a package whose CommonJS build this `require` would rather have. */
  required?: string;
}

export interface Lookups {
  /** Nothing, unless the specifier leads to a file of some package. */
  packageFile(specifier: string, importer: string, kind: ImportKind): PackageFile | undefined;
  /** The remedy depends on the project's own package.json. */
  describeMissing(missing: Missing, where: string): string;
  usesCommonJs(folder: string): boolean;
  condition(name: "nodeEnv" | "isWorker"): Conditions["nodeEnv" | "isWorker"];
  hasSideEffects(file: string, names?: string[]): boolean;
  moduleExports(file: string): string[] | undefined;
  /** The classes of a package, by its folder, whose names other files read. "" is the project. */
  classNamesRead(owner: string): string[];
  lexedExports(file: string): Promise<string[]>;
  wrapperPlan(file: string): Promise<WrapperPlan>;
  providers(file: string, needs: ScriptGlobals["needs"], format?: Format): Promise<Provider[]>;
}

export function lookupsIn(tools: Inspecting & { scans: Scan[]; usage: Usage }): Lookups {
  const { inspector, resolver, scans, usage } = tools;
  return {
    packageFile: (specifier, importer, kind) =>
      inspector.once(`${kind} ${specifier} ${importer}`, () => packageFile(tools, specifier, importer, kind)),
    describeMissing: (missing, where) => describeMissing(tools.project, missing, where),
    usesCommonJs: (folder) => usage.commonJs.has(folder),
    condition: (name) => resolver.conditions[name],
    hasSideEffects: (file, names) => hasSideEffects(tools, scans, file, names),
    moduleExports: (file) => inspector.once(`exports ${file}`, () => moduleExports(tools, file)),
    classNamesRead: (owner) =>
      [...new Set([...namesReadByProject(tools, scans, owner), ...usage.classNamesOf(owner)])].sort(),
    lexedExports: (file) => lexedExports(tools, file),
    wrapperPlan: (file) => planWrapper(tools, scans, usage, file),
    providers: (file, needs, format) => findProviders(tools, scans, file, needs, format),
  };
}

export function packageFile(
  { inputs, inspector, packages, resolver }: Inspecting,
  specifier: string,
  importer: string,
  kind: ImportKind,
): PackageFile | undefined {
  const found = resolver.resolve(specifier, importer, kind);
  const owner = found.kind === "file" && packages.ownerOf(found.file);
  if (!owner) return;
  const { file, required } = found;
  inputs.notePlace(file, owner.folder);
  const isScript = inspector.isScript(file);
  const hasStars =
    !isScript && isCode(file) && inputs.derive("stars", file, ({ stars }) => stars.some(isBare));
  const mayBeCompiled =
    isScript && inputs.derive("compiled", file, ({ code }) => code.includes("__esModule"));
  return { file, folder: owner.folder, name: owner.name, isScript, hasStars, mayBeCompiled, required };
}

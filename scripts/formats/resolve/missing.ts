// What to say when an import leads nowhere.
import { isBuiltin } from "node:module";
import { remedyForUnknownAlias, rewriteOfAlias } from "../../advice/imports/aliases.ts";
import { isBare } from "../../base/paths.ts";
import { type Manifest, manifestFileOf, type Project } from "../../project/project.ts";
import { polyfillFor } from "./built-ins.ts";
import { dependsOn, labelOf, splitSpecifier } from "./packages.ts";
import type { Resolution, Resolving } from "./resolver.ts";

export type Missing = Extract<Resolution, { kind: "missing" }>;

export const describeMissingInSetting = (specifier: string, setting: string): string =>
  `Cannot find "${specifier}", named by the "${setting}" setting in package.json.\nInstall it, correct the name, or remove the entry.`;

export function describeMissing(project: Project, { specifier, within }: Missing, where: string): string {
  const [name, subpath] = splitSpecifier(specifier);
  if (isBuiltin(specifier)) {
    const standIn = polyfillFor(specifier);
    const remedy = standIn
      ? `Install its stand-in: npm install ${standIn}`
      : `Use a build for browsers, or name a replacement (or false) for "${specifier.replace(/^node:/, "")}" in the "alias" setting.`;
    return `"${specifier}", imported by ${where}, is part of Node and not of browsers.\n${remedy}`;
  }
  let remedy = `Install it: npm install ${name}`;
  if (specifier.includes("?"))
    remedy = 'Leave out the query. For a file\'s URL, write import.meta.resolve("pkg/file").';
  else if (!isBare(specifier) || !/^[\w@][\w@./-]*$/.test(name)) remedy = "Correct the name.";
  else if (within && subpath)
    remedy = `${labelOf(within)} has no such file. Look for the right path in its folder or its README.`;
  else if (within)
    remedy = `${labelOf(within)} names no entry that exists. Import one of its files by path: "${name}/…"`;
  else if (name === "bivy")
    remedy = "Run npm install, or add Bivy by its tarball or git URL: it is not on the npm registry.";
  else if (dependsOn(project.manifest).includes(name))
    remedy += " (package.json lists it, but node_modules lacks it)";
  else if (/^react(-dom)?$/.test(name) && dependsOn(project.manifest).includes("preact"))
    remedy = `In your own code, import from preact or preact/hooks. For a package, set an alias: docs/recipes.md#a-react-package-on-preactcompat\nTo use React itself: npm install ${name}`;
  if (isBare(specifier))
    remedy = rewriteOfAlias(project, specifier)?.remedy ?? remedyForUnknownAlias(specifier) ?? remedy;
  const targets = project.manifest.imports?.[specifier];
  if (targets && typeof targets === "object")
    remedy = `Its entry under "imports" in package.json leads to no file${project.mode ? ` in the mode ${project.mode}` : ""}. Check the paths there, and that one is the "default".`;
  return `Cannot find "${specifier}", imported by ${where}.\n${remedy}`;
}

/** What to do about a name that `file` lacks, if an alias has put that file in another package's place. */
export function remedyForAliased(
  { project, resolver }: Pick<Resolving, "project" | "resolver">,
  file: string,
  importer: Manifest,
): string | undefined {
  const aliases = Object.entries(project.settings.alias).filter(
    ([, to]) => to && resolver.fileOf(to, manifestFileOf(project)) === file,
  );
  const [name, to] = aliases.find(([key]) => dependsOn(importer).includes(splitSpecifier(key)[0])) ?? [];
  return (
    name &&
    `The "alias" setting gives it ${to} in place of ${name}, and that lacks the name. Install a version of ${importer.name} that does without it, or remove the alias and install ${name} itself.`
  );
}

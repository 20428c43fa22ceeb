// Names for the project's own files that only TypeScript or a bundler knows, such as "@/util.ts".
import fs from "node:fs";
import path from "node:path";
import { ResolverFactory, type TsconfigCompilerOptions } from "oxc-resolver";
import { isFolder } from "../../base/files.ts";
import { isInside, relative } from "../../base/paths.ts";
import { folderOfPattern } from "../../base/patterns.ts";
import { resolveLikeBundler } from "../../project/bundler-paths.ts";
import type { Project } from "../../project/project.ts";

export interface Alias {
  /** With at most one `*`, as in tsconfig's `paths`. */
  key: string;
  target: string;
  /** Where it comes from, if it is written down. */
  origin?: string;
}

/** The entry of "imports" in package.json that takes an alias's place, and the specifier to write. */
export interface AliasRewrite {
  file: string;
  key: string;
  target: string;
  specifier: string;
  remedy: string;
}

const NO_PACKAGE = /^([@~]\/|\$)/;

/** What to do about a specifier that neither a package nor an alias answers to, if it is not like a package's. */
export function remedyForUnknownAlias(specifier: string): string | undefined {
  if (specifier.startsWith("#"))
    return 'Names that start with # come from "imports" in package.json. Correct it, or add it there: "imports": { "#src/*": "./src/*" }';
  if (NO_PACKAGE.test(specifier))
    return 'That is no package, and Bivy knows no aliases from tsconfig.json or a bundler. Write a relative path, or name a folder in package.json: "imports": { "#src/*": "./src/*" }';
}

/** `aliases` come before those that the project's TypeScript settings have. */
export function rewriteOfAlias(
  project: Project,
  specifier: string,
  aliases: Alias[] = [],
): AliasRewrite | undefined {
  const { root, manifest } = project;
  const subpaths = Object.entries(manifest.imports ?? {}).flatMap(([key, to]) =>
    typeof to === "string" ? { key, target: path.join(root, to) } : [],
  );
  const candidates = [
    ...subpaths,
    ...aliases,
    ...configuredAliases(project),
    ...usualAliases(root, specifier),
  ];
  const found = firstMatch(candidates, specifier, root);
  if (!found) return;
  const { origin, rest, file } = found;
  const target = found.key.includes("*") && found.target.includes("*") ? found.target : file;
  const known = subpaths.find((each) => each.target === target)?.key;
  const to = `./${relative(root, target)}`;
  const key = known ?? unusedKey(target === file ? specifier : found.key, to, manifest.imports ?? {});
  const rewrite = { file, key, target: to, specifier: key.replace("*", () => rest) };
  if (key === found.key && known)
    return {
      ...rewrite,
      remedy: `Write the file's name in full, and in its letter case: ${rewrite.specifier}`,
    };
  const cause = origin
    ? `Browsers do not read ${origin}.`
    : `If it means ${relative(root, file)}, it is no package.`;
  const step = known
    ? 'Through "imports" in package.json,'
    : `Add "imports": { "${key}": "${to}" } to package.json, which TypeScript reads too. Then`;
  return { ...rewrite, remedy: `${cause} ${step} import "${rewrite.specifier}".` };
}

/** "@lib/*" gives "#lib/*". "@/*" has no name of its own, so it takes its folder's. */
function unusedKey(alias: string, target: string, taken: Record<string, unknown>): string {
  const stem = alias.replace(/^[^a-z\d*]+/i, "");
  const name = /^\w/.test(stem)
    ? stem
    : `${/\w[\w-]*(?=\/\*)/.exec(target)?.[0] ?? "app"}${stem && "/"}${stem}`;
  let key = `#${name}`;
  for (let count = 2; key in taken; count++) key = `#${name.replace(/^[^/*]*/, `$&${count}`)}`;
  return key;
}

function firstMatch(
  aliases: Alias[],
  specifier: string,
  root: string,
): (Alias & { file: string; rest: string }) | undefined {
  for (const alias of aliases) {
    const [before, after] = alias.key.split("*") as [string, string?];
    const isMatch =
      after === undefined ? specifier === before : specifier.startsWith(before) && specifier.endsWith(after);
    if (!isMatch) continue;
    const [folder, ending = ""] = alias.target.split("*") as [string, string?];
    const middle = specifier.slice(before.length, specifier.length - (after?.length ?? 0));
    const place = path.normalize(folder + middle + ending);
    const file = place.includes("*") ? isFolder(folderOfPattern(place)) && place : resolveLikeBundler(place);
    if (!file || !isInside(root, file) || relative(root, file).includes("node_modules/")) continue;
    return {
      ...alias,
      file,
      rest: file.slice(folder.length, file.length - ending.length).replaceAll(path.sep, "/"),
    };
  }
}

const known = new WeakMap<Project, Alias[]>();

/** As in TypeScript, the longest key of `paths` wins, and `baseUrl` comes last. */
function configuredAliases(project: Project): Alias[] {
  if (known.has(project)) return known.get(project)!;
  const { root } = project;
  const configs = fs.readdirSync(root).filter((name) => /^[jt]sconfig(\..+)?\.json$/.test(name));
  const aliases = configs.flatMap((name) => {
    const { paths = {}, baseUrl } = optionsOf(path.join(root, name));
    const origin = `"paths" in ${name}`;
    return [
      ...Object.entries(paths).flatMap(([key, targets]) =>
        targets.map((target) => ({ key, target, origin })),
      ),
      ...(baseUrl
        ? [{ key: "*", target: path.resolve(root, baseUrl, "*"), origin: `"baseUrl" in ${name}` }]
        : []),
    ];
  });
  return known
    .set(
      project,
      aliases.sort((a, b) => b.key.length - a.key.length),
    )
    .get(project)!;
}

/** With comments and `extends` understood, and paths made absolute. */
export function optionsOf(configFile: string): TsconfigCompilerOptions {
  try {
    const resolver = new ResolverFactory({ tsconfig: { configFile } });
    return resolver.findTsconfigSync(configFile)?.tsconfig.compilerOptions ?? {};
  } catch {
    return {}; // npm run typecheck says what is wrong with it.
  }
}

/** What a bundler's own configuration most often says. A plain word is more likely a package. */
function usualAliases(root: string, specifier: string): Alias[] {
  const [inSource, inRoot] = [path.join(root, "src/*"), path.join(root, "*")];
  const sign = /^[@~]\//.exec(specifier)?.[0];
  if (sign) return [inSource, inRoot].map((target) => ({ key: `${sign}*`, target }));
  return specifier.startsWith("src/") ? [{ key: "src/*", target: inSource }] : [];
}

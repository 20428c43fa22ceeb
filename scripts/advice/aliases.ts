// Names for the project's own files that only TypeScript or a bundler knows, such as "@/util.ts".
import fs from "node:fs";
import path from "node:path";
import { ResolverFactory, type TsconfigCompilerOptions } from "oxc-resolver";
import { isInside, relative } from "../base/paths.ts";
import type { Project } from "../project/project.ts";
import { fileMeantBy } from "./faults.ts";

interface Alias {
  /** With at most one `*`, as in tsconfig's `paths`. */
  key: string;
  target: string;
  /** Where it comes from, if it is written down. */
  origin?: string;
}

const NO_PACKAGE = /^([@~]\/|\$)/;

/** What to do about a specifier that no package answers to, if it seems to mean one of the project's files. */
export function remedyForAlias({ root, manifest }: Project, specifier: string): string | undefined {
  const subpaths = Object.entries(manifest.imports ?? {}).flatMap(([key, to]) =>
    typeof to === "string" ? { key, target: path.join(root, to) } : [],
  );
  if (specifier.startsWith("#")) {
    const found = firstMatch(subpaths, specifier, root);
    return found
      ? `Write the file's name in full, and in its letter case: ${found.key.replace("*", found.rest)}`
      : 'Names that start with # come from "imports" in package.json. Correct it, or add it there: "imports": { "#src/*": "./src/*" }';
  }

  const found = firstMatch([...configuredAliases(root), ...usualAliases(root, specifier)], specifier, root);
  if (!found) {
    return NO_PACKAGE.test(specifier)
      ? 'That is no package, and Bivy knows no aliases from tsconfig.json or a bundler. Write a relative path, or name a folder in package.json: "imports": { "#src/*": "./src/*" }'
      : undefined;
  }
  const { key, target, origin, rest, file } = found;
  const to = `./${relative(root, key.includes("*") ? target : file)}`;
  const stem = key.replace(/^[@~$]+\/?/, "");
  const known = subpaths.find((each) => each.target === target)?.key;
  const name =
    known ?? `#${/^\w/.test(stem) ? stem : `${/\w[\w-]*(?=\/\*)/.exec(to)?.[0] ?? "app"}/${stem}`}`;
  const cause = origin
    ? `Browsers do not read ${origin}.`
    : `If it means ${relative(root, file)}, it is no package.`;
  const add = known
    ? ""
    : `Add "imports": { "${name}": "${to}" } to package.json, which TypeScript reads too. `;
  return `${cause} ${add}${known ? 'Through "imports" in package.json,' : "Then"} import "${name.replace("*", rest)}".`;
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
    const file = fileMeantBy(path.normalize(folder + middle + ending));
    if (!file || !isInside(root, file) || relative(root, file).includes("node_modules/")) continue;
    return {
      ...alias,
      file,
      rest: file.slice(folder.length, file.length - ending.length).replaceAll(path.sep, "/"),
    };
  }
}

function configuredAliases(root: string): Alias[] {
  const configs = fs.readdirSync(root).filter((name) => /^[jt]sconfig(\..+)?\.json$/.test(name));
  return configs.flatMap((name) => {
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
}

/** With comments and `extends` understood, and paths made absolute. */
function optionsOf(configFile: string): TsconfigCompilerOptions {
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

// What `typecheck` and the language server add to a project's compiler options.
import path from "node:path";
import type { API, CompilerOptions } from "typescript/async";
import { installedFolder } from "../base/installed.ts";
import { isBare, packageOf } from "../base/paths.ts";
import { Problem } from "../base/problem.ts";
import { loadProject, readManifest } from "../project/project.ts";

type Paths = Record<string, string[]>;

export async function addedOptions(
  api: API<boolean>,
  root: string,
  config: string,
  options: CompilerOptions,
): Promise<object> {
  const aliased = await aliasPaths(api, root, options);
  const { paths = {}, pathsBasePath = path.dirname(config) } = options as {
    paths?: Paths;
    pathsBasePath?: string;
  };
  const merged = new Map(aliased);
  for (const [name, places] of Object.entries(paths))
    merged.set(name, [
      ...places.map((each) => path.resolve(pathsBasePath, each)),
      ...(merged.get(name) ?? []),
    ]);
  // It brings a native resolver along, which would be an eighth of the language server's memory.
  const tsconfig = !options.jsx && (await import("../project/tsconfig.ts"));
  return {
    erasableSyntaxOnly: true,
    noEmit: true,
    ...(tsconfig && tsconfig.jsxCompilerOptions(path.join(path.dirname(config), "index.tsx"))),
    ...(aliased.length > 0 && { paths: Object.fromEntries(merged) }),
  };
}

/** The `alias` setting as `paths`, so that a React package is typed by what it runs on. */
async function aliasPaths(
  api: API<boolean>,
  root: string,
  { customConditions }: CompilerOptions,
): Promise<[string, string[]][]> {
  const pairs = Object.entries(aliasesOf(root)).flatMap(([name, target]) =>
    target
      ? ["", ...subpathsOf(root, target)].map((subpath) => [name + subpath, target + subpath] as const)
      : [],
  );
  if (pairs.length === 0) return [];
  const resolver = await api.createModuleResolver({ customConditions });
  const paths: [string, string[]][] = [];
  for (const [name, target] of pairs) {
    const file = (await resolver.resolveModuleName(target, root)).resolvedModule?.resolvedFileName;
    // A target with no types leaves the name those that it has.
    if (file && /\.[cm]?tsx?$/.test(file)) paths.push([name, [file]]);
  }
  await resolver.dispose();
  return paths;
}

/** The longer of two aliases wins, so it comes last. */
function aliasesOf(root: string): Record<string, string | false> {
  try {
    return Object.fromEntries(
      Object.entries(loadProject(root).settings.alias).sort(([a], [b]) => a.length - b.length),
    );
  } catch (error) {
    if (error instanceof Problem) return {}; // A project with no package.json has types all the same.
    throw error;
  }
}

/** `paths` know nothing of `exports`, so each subpath needs an entry: `/jsx-runtime` for `preact/compat`. */
function subpathsOf(root: string, target: string): string[] {
  if (!isBare(target)) return [];
  const name = packageOf(target);
  const folder = installedFolder(name, root);
  const prefix = path.posix.join("/", target.slice(name.length), "/");
  return Object.keys((folder && readManifest(path.join(folder, "package.json")).exports) ?? {})
    .filter((key) => key.startsWith(`.${prefix}`) && !key.includes("*"))
    .map((key) => key.slice(prefix.length));
}

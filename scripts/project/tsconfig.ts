// What the configuration says of one file's JSX.
import path from "node:path";
import { ResolverFactory, type TsconfigCompilerOptions } from "oxc-resolver";
import { isFile } from "../base/files.ts";
import { DEFAULT_JSX, type JsxOptions } from "../base/jsx.ts";
import { isJsx, relative } from "../base/paths.ts";
import { Problem } from "../base/problem.ts";
import { readManifest } from "./project.ts";

const DOTTED_NAME = /^[\p{ID_Start}_$][\p{ID_Continue}$]*(\.[\p{ID_Start}_$][\p{ID_Continue}$]*)*$/u;
const SHAPES = {
  jsxFactory: [DOTTED_NAME, "h"],
  jsxFragmentFactory: [new RegExp(`${DOTTED_NAME.source}|^'[^\\s'\\\\]*'$`, "u"), "Fragment"],
  jsxImportSource: [/^[^\s"'\\*]+$/, "preact"],
} as const;

/** What was read from disk lasts for one turn of the event loop: a scan reads it once, and a server sees each edit. */
let known: { resolver: ResolverFactory; libraries: Map<string, string> } | undefined;

function current(): NonNullable<typeof known> {
  if (!known) setImmediate(() => (known = undefined));
  return (known ??= { resolver: new ResolverFactory({ tsconfig: "auto" }), libraries: new Map() });
}

/** The options before the file's own pragmas. Nothing for a file that cannot hold JSX. */
export function jsxOptionsOf(file: string): JsxOptions | undefined {
  if (!isJsx(file)) return;
  const { jsx = "", jsxFactory, jsxFragmentFactory, jsxImportSource } = configOf(file).options;
  // With "preserve", another tool was to decide, and a factory says which way.
  const isClassic = /^react$/i.test(jsx) || (jsxFactory && !/^react-jsx/i.test(jsx));
  return {
    runtime: isClassic && !jsxImportSource ? "classic" : "automatic",
    importSource: jsxImportSource ?? defaultImportSource(path.dirname(file)),
    factory: jsxFactory ?? DEFAULT_JSX.factory,
    fragment: jsxFragmentFactory ?? DEFAULT_JSX.fragment,
  };
}

/** The same as TypeScript takes them. */
export function jsxCompilerOptions(file: string): Record<string, string> {
  const { runtime, importSource, factory, fragment } = jsxOptionsOf(file)!;
  return runtime === "classic"
    ? { jsx: "react", jsxFactory: factory, jsxFragmentFactory: fragment }
    : { jsx: "react-jsx", jsxImportSource: importSource };
}

/** The files, whether they exist or not, in which a change can change a file's options. */
export function jsxConfigFiles(file: string): string[] {
  const files = [...configOf(file).files];
  for (let above = file; above !== (above = path.dirname(above));)
    files.push(...["tsconfig.json", "jsconfig.json", "package.json"].map((name) => path.join(above, name)));
  return files;
}

/** Preact, unless the nearest package.json that names either of the two names only React. */
function defaultImportSource(folder: string): string {
  const { libraries } = current();
  if (!libraries.has(folder)) {
    const file = path.join(folder, "package.json");
    const { dependencies, devDependencies, peerDependencies } = isFile(file) ? readManifest(file) : {};
    const named = { ...dependencies, ...devDependencies, ...peerDependencies };
    const above = path.dirname(folder);
    libraries.set(
      folder,
      ["preact", "react"].find((name) => name in named) ??
        (above === folder ? DEFAULT_JSX.importSource : defaultImportSource(above)),
    );
  }
  return libraries.get(folder)!;
}

/** The options that apply to a file. None if its config cannot be read, which typecheck reports. */
export function compilerOptionsOf(file: string): TsconfigCompilerOptions {
  try {
    return configOf(file).options;
  } catch {
    return {};
  }
}

/** The config that an editor would take: the nearest, or the one among its `references` that includes the file. */
function configOf(file: string): { options: TsconfigCompilerOptions; files: string[] } {
  let found;
  try {
    found = current().resolver.findTsconfigSync(path.resolve(file));
  } catch (error) {
    const { message } = error as Error;
    const [, config, reason] = /path: "(.*)", message: "(.*)"/.exec(message) ?? [];
    throw new Problem(
      config ? `${relative(".", config)} cannot be read: ${reason}.` : message,
      `Correct it, as it says what the JSX in ${relative(".", file)} means.`,
    );
  }
  const [options, files] = [found?.tsconfig.compilerOptions ?? {}, found?.tsconfigFilePaths ?? []];
  for (const [name, [shape, example]] of Object.entries(SHAPES)) {
    const value = options[name as keyof typeof SHAPES];
    if (value === undefined || shape.test(value)) continue;
    throw new Problem(
      `"${name}" in ${relative(".", files[0]!)} cannot be ${JSON.stringify(value)}.`,
      `Write it like "${name}": "${example}".`,
    );
  }
  return { options, files };
}

// Runs esbuild with every format understood. copy-deps, build:prod and build:lib all come through here.
import path from "node:path";
import type { BuildOptions, Metafile, OutputFile, Plugin } from "esbuild";
import { escapeRegExp } from "../../base/text.ts";
import { TSCONFIG } from "../convert/code.ts";
import type { EntryKind, Output } from "../convert/conversion.ts";
import { convertFile } from "../convert/convert-file.ts";
import { explain } from "../convert/explain.ts";
import { build } from "../esbuild.ts";
import { packageFile } from "../inspect/lookups.ts";
import { Resolver } from "../resolve/resolver.ts";
import type { Bundler, Linking } from "./bundler.ts";
import { type Generated, NAMESPACE } from "./generated.ts";
import { relativeImports } from "./relative-imports.ts";
import { route } from "./route.ts";

export interface Bundle {
  outputFiles: OutputFile[];
  metafile: Metafile;
  /** The files that esbuild could not take as they are. */
  converted: string[];
}

/** The entry point for a file, for `entryPoints`. With `names`, it exports only those. */
export function entryFor(file: string, kind: EntryKind = "import", names?: string[]): string {
  return names ? `bivy:trimmed:${JSON.stringify([file, names])}` : `bivy:${kind}:${file}`;
}

/** A filter for just these paths. */
export function anyOf(paths: string[]): RegExp {
  return new RegExp(`^(${paths.map(escapeRegExp).join("|")})$`);
}

export function createBundler(
  shared: Linking,
  output: Output,
  ofPage?: Pick<Bundler, "mapOf" | "plugins">,
): Bundler {
  return withWorkers({ ...shared, output, ...ofPage, workers: [] });
}

function withWorkers(parts: Omit<Bundler, "generated" | "bundleWorker">): Bundler {
  const bundled = new Map<string, Promise<string>>();
  // A worker stands alone: no import map reaches it, and packages may have a build of their own for it.
  async function bundleWorker(file: string): Promise<string> {
    const resolver = new Resolver(parts, { ...parts.resolver.conditions, isWorker: true });
    const alone = withWorkers({
      ...parts,
      resolver,
      lookups: { ...parts.lookups, packageFile: (...asked) => packageFile({ ...parts, resolver }, ...asked) },
      output: { ...parts.output, link: undefined, leavesToPage: false, epilogueOf: undefined },
      workers: [...parts.workers, file],
    });
    const { outputFiles } = await bundle(alone, { entryPoints: [entryFor(file)] });
    return parts.output.emit(`${path.parse(file).name}.js`, outputFiles[0]!.text);
  }
  return {
    ...parts,
    generated: new Map(),
    bundleWorker: (file) => bundled.get(file) ?? bundled.set(file, bundleWorker(file)).get(file)!,
  };
}

/** Files whose paths `converted` does not match are left to esbuild. */
export async function bundle(bundler: Bundler, options: BuildOptions, converted = /./): Promise<Bundle> {
  const { folder, minify } = bundler.output;
  const nodeEnv = JSON.stringify(bundler.resolver.conditions.nodeEnv);
  const changed: string[] = [];
  const building = build({
    absWorkingDir: folder,
    outdir: folder,
    allowOverwrite: true, // Nothing is written, so no output can hit an input.
    bundle: true,
    format: "esm",
    platform: "browser",
    charset: "ascii", // Many servers name no character set.
    resolveExtensions: [".js", ".mjs", ".cjs", ".json", ".ts", ".tsx", ".jsx", ".css"],
    tsconfigRaw: TSCONFIG,
    jsxSideEffects: true, // With no build, an element that nobody uses is made all the same.
    supported: { decorators: false }, // No browser runs them, or `accessor`.
    minify,
    logLevel: "silent",
    ...options,
    define: { "process.env.NODE_ENV": nodeEnv, NODE_ENV_OF_BUNDLE: nodeEnv, ...options.define },
    plugins: [
      ...(options.plugins ?? []),
      ...(bundler.plugins?.(bundler) ?? []),
      relativeImports(bundler),
      formats(bundler, converted, changed),
    ],
    write: false,
    metafile: true,
  });
  return { ...(await explain(bundler, folder, building)), converted: changed };
}

function formats(bundler: Bundler, converted: RegExp, changed: string[]): Plugin {
  return {
    name: "formats",
    setup(build) {
      build.onResolve({ filter: /^[^.]|\.(css|wasm)$/ }, (args) => route(bundler, args));
      build.onLoad({ filter: converted, namespace: "file" }, async (args) => {
        const result = await convertFile(bundler, args);
        if (result) changed.push(args.path);
        return result;
      });
      build.onLoad({ filter: /./, namespace: NAMESPACE }, async ({ pluginData }) => ({
        ...(await (pluginData as Generated).write()),
        pluginData,
      }));
    },
  };
}

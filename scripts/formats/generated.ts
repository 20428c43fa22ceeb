// The modules that Bivy writes itself. Each is named "kind:path", with no trace of where the project lies.
import fs from "node:fs";
import path from "node:path";
import type { OnLoadResult, OnResolveResult } from "esbuild";
import { HOME, relative } from "../project/paths.ts";
import { quote } from "./code.ts";
import { listedScript } from "./listed-scripts.ts";
import { ownUrlExpression } from "./located-files.ts";
import { provideGlobals } from "./providers.ts";
import { convertScript } from "./scripts.ts";
import type { Job } from "./target.ts";

export const NAMESPACE = "bivy";

/** Travels with a generated module: `file` is the one that it stands beside. */
export interface Generated {
  file?: string;
  /** The code, for a script that stands inside a page. */
  source?: string;
  write(): OnLoadResult | Promise<OnLoadResult>;
}

export function generate(
  job: Job,
  kind: string,
  file: string,
  write: () => string | Promise<string>,
): OnResolveResult {
  const pluginData: Generated = {
    file,
    write: async () => ({ contents: await write(), resolveDir: path.dirname(file) }),
  };
  const owner = job.context.packages.ownerOf(file);
  const isAbroad = owner && owner.folder !== job.target.folder;
  const name = isAbroad ? job.context.nameOf(file) : relative(job.target.folder, file);
  const result = { namespace: NAMESPACE, path: `${kind}:${name}`, pluginData };
  job.generated.set(`${NAMESPACE}:${result.path}`, result);
  return result;
}

/** A module that stands beside no file. */
export function constant(name: string, contents: string): OnResolveResult {
  return {
    namespace: NAMESPACE,
    path: name,
    pluginData: { write: () => ({ contents }) } satisfies Generated,
  };
}

export function runtime(name: string): OnResolveResult {
  const read = (): string =>
    fs.readFileSync(path.join(HOME, "scripts/formats/runtime", `${name}.ts`), "utf8");
  const write = (): OnLoadResult => ({
    contents: read().replace(/"\.\/([\w-]+)\.ts"/g, '"bivy:runtime:$1"'),
    loader: "ts",
  });
  return {
    namespace: NAMESPACE,
    path: `runtime/${name}`,
    pluginData: { write } satisfies Generated,
    sideEffects: false,
  };
}

/** The module behind "bivy:kind:argument", as written by one of the conversions. */
export function generateSpecial(
  job: Job,
  kind: string,
  argument: string,
  importer: string,
): OnResolveResult | undefined {
  const { context, target } = job;
  const beside = path.join(path.dirname(importer), argument);
  switch (kind) {
    case "runtime":
      return runtime(argument);
    case "own-url":
      return generate(job, kind, beside, () => `export default ${ownUrlExpression(job, beside)};`);
    case "needs":
      return generate(job, kind, beside, () => provideGlobals(context, beside));
    case "text": {
      const file = context.resolver.fileOf(argument, importer);
      return file
        ? generate(job, kind, file, () => `module.exports = ${quote(context.inputs.text(file))};`)
        : undefined;
    }
    case "listed": {
      const { file, global } = listedScript(context, argument, importer)!;
      return generate(job, kind, file, async () => {
        target.onFile?.(file);
        const { scriptFacts } = await import("./script-facts.ts");
        return convertScript(
          job,
          file,
          { ...scriptFacts(context.inputs.text(file), "classic"), needs: [] },
          global,
        );
      });
    }
  }
}

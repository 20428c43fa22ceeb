import path from "node:path";
import { readCache, toolStamp, writeCache } from "../../base/cache.ts";
import { shortHash } from "../../base/files.ts";
import { HOME } from "../../base/paths.ts";
import { readPacked } from "../../bootstrap/cache.js";
import { build } from "../../formats/esbuild.ts";
import { licenceTextOfInputs } from "../../formats/resolve/licences.ts";
import { escapeForDjango } from "../../pages/django-placeholders.ts";
import type { Folder } from "./link.ts";

/**
 * The scripts that run TypeScript on a static server, or else just the one that keeps plain JavaScript's releases whole.
 * They are Bivy's own, and so are built once for all runs.
 */
export async function loaderFolder(needsLoader: boolean): Promise<Folder> {
  const files = (await loaderFiles()).filter(([name]) => needsLoader || name === "guard.js");
  return { name: `bivy-loader@1-${shortHash(files.flat())}`, files: new Map(files) };
}

/** The package comes with them built. */
export async function loaderFiles(): Promise<[string, string][]> {
  const packed = readPacked("loader.json");
  if (packed) return JSON.parse(`${packed}`);
  const key = toolStamp();
  return readCache<[string, string][]>("loader", key) ?? writeCache("loader", key, await buildLoader());
}

async function buildLoader(): Promise<[string, string][]> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: path.join(HOME, "scripts/browser"),
    entryPoints: [
      "loader/boot.ts",
      "loader/worker.ts",
      "release/guard.ts",
      { in: "../strip/strip.ts", out: "strip" },
    ],
    outdir: ".",
    bundle: true,
    format: "esm",
    mainFields: ["module", "main"],
    minify: true,
    logLevel: "error",
    tsconfigRaw: {},
    write: false,
    metafile: true,
  });
  const sources = Object.keys(metafile.inputs).map((file) => path.resolve(HOME, "scripts/browser", file));
  return [
    ["LICENSES.txt", licenceTextOfInputs(sources)],
    ...outputFiles.map((file): [string, string] => [path.basename(file.path), escapeForDjango(file.text)]),
  ];
}

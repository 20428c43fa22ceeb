import fs from "node:fs";
import path from "node:path";
import { readCache, toolStamp, writeCache } from "../../base/cache.ts";
import { shortHash } from "../../base/files.ts";
import { HOME } from "../../base/paths.ts";
import { readPacked } from "../../bootstrap/cache.js";
import { build } from "../../formats/esbuild.ts";
import { licenceText } from "../../formats/resolve/licences.ts";
import { hideFromDjango } from "../../pages/django-placeholders.ts";
import { readManifest } from "../../project/project.ts";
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
  const folders = sources.flatMap(
    (file) => /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(file)?.[0] ?? [],
  );
  const packages = [...new Set(folders)]
    .filter((folder) => folder !== HOME && fs.existsSync(folder))
    .map((folder) => {
      const manifest = readManifest(path.join(folder, "package.json"));
      return { folder, manifest, name: manifest.name!, version: manifest.version! };
    });
  return [
    ["LICENSES.txt", licenceText(packages)],
    ...outputFiles.map((file): [string, string] => [path.basename(file.path), hideFromDjango(file.text)]),
  ];
}

// Relative imports of code are left to esbuild, which is much faster at them. These are the ones that it gets wrong.
import fs from "node:fs";
import path from "node:path";
import type { OnResolveArgs, OnResolveResult, Plugin } from "esbuild";
import { fileOfUrl, isInside } from "../../base/paths.ts";
import { readManifest } from "../../project/project.ts";
import type { Bundler } from "./bundler.ts";
import { resolveAsFile } from "./entries.ts";

export function relativeImports(bundler: Bundler): Plugin {
  const { inputs, output, packages, project, resolver } = bundler;
  // A package's own bundle has no files of others.
  const only = output.leavesToPage && packages.ownerOf(path.join(output.folder, "package.json"))?.name;
  const overridden = project.settings.sideEffects.filter((name) => !only || name === only);

  /** A specifier is a URL, in which "c%23" is the folder "c#". */
  function asUrl({ path: specifier, resolveDir }: OnResolveArgs): OnResolveResult | undefined {
    const file = fileOfUrl(specifier, path.join(resolveDir, "importer"), project.web);
    if (file && inputs.isFile(file))
      return { path: fs.realpathSync(file), suffix: /[?#].*/s.exec(specifier)?.[0] };
  }

  /** esbuild heeds a `sideEffects` field only for the files that it finds by itself. */
  function withEffects(args: OnResolveArgs): OnResolveResult | undefined {
    if (args.kind !== "import-statement" || !args.resolveDir) return;
    const importer = path.join(args.resolveDir, "importer");
    const owner = packages.ownerOf(importer);
    if (!owner) return args.path.endsWith(".wasm") ? undefined : asUrl(args);
    const file =
      overridden.includes(owner.name) &&
      /^(?!.*\.(css|wasm)$)/.test(args.path) &&
      resolver.fileOf(args.path, importer);
    return file ? resolveAsFile(bundler, file) : undefined;
  }

  return {
    name: "relative-imports",
    setup(build) {
      build.onResolve({ filter: /^\..*%[\da-fA-F]{2}/ }, asUrl);
      if (overridden.length > 0 || declaresOwnSideEffects(bundler))
        build.onResolve({ filter: /^\./ }, withEffects);
    },
  };
}

/** The field is meant for those who install a package. With no build, all of the project's own modules run. */
function declaresOwnSideEffects({ inputs, output, project, scans }: Bundler): boolean {
  if (output.leavesToPage) return false;
  const files = scans.flatMap(({ modules }) => [...modules.values()].map(({ file }) => file));
  const folders = new Set([project.root, ...files.map((file) => path.dirname(file))]);
  for (const folder of folders)
    if (folder !== project.root && isInside(project.root, folder)) folders.add(path.dirname(folder));
  const manifests = [...folders].map((folder) => path.join(folder, "package.json"));
  return manifests.some((file) => inputs.isFile(file) && "sideEffects" in readManifest(file));
}

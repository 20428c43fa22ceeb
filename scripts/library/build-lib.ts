// npm run build:lib: an ES module that loads its own classic scripts, with or without a bundler.
import path from "node:path";
import { type Files, formatSize } from "../base/files.ts";
import { relative } from "../base/paths.ts";
import { sortedByKey } from "../base/sorted.ts";
import { table } from "../base/table.ts";
import { replaceFolder } from "../base/writes/replace-folder.ts";
import { Context } from "../formats/context.ts";
import type { Output } from "../formats/convert/conversion.ts";
import { bundle, createBundler } from "../formats/link/bundle.ts";
import { inlineOutput } from "../formats/link/inline-output.ts";
import { untilStable } from "../formats/link/passes.ts";
import { licenceText } from "../formats/resolve/licences.ts";
import type { Package } from "../formats/resolve/packages.ts";
import { loadProject } from "../project/project.ts";
import { workspacesOf } from "../project/workspaces.ts";
import { declarationsOf } from "./declarations.ts";
import { layoutOf, requireExported } from "./layout.ts";
import { ShippedScripts } from "./shipped-scripts.ts";

export async function buildLibraries(folder?: string): Promise<void> {
  const workspaces = folder ? [] : workspacesOf(loadProject("."));
  for (const each of workspaces.length > 0 ? workspaces : [folder ?? "."]) await buildLibrary(each);
}

async function buildLibrary(folder: string): Promise<void> {
  const project = loadProject(folder);
  const { source, module, types } = layoutOf(project);
  const context = new Context(project);
  const library = context.packages.at(project.root);
  const peers = Object.keys(project.manifest.peerDependencies ?? {}).filter(
    (name) => !Object.hasOwn(project.settings.scripts, name),
  );

  const files = await untilStable(context, async () => {
    const files: Files = new Map();
    const packages = new Set<Package>();
    const bundled = new Set<string>();
    const scripts = new ShippedScripts(context, files, module);
    const credit = (file: string): void => void packages.add(context.packages.ownerOf(file) ?? library);
    const output: Output = {
      ...inlineOutput(context),
      onFile: (file) => (bundled.add(file), credit(file)),
      scriptSource: (script) => scripts.add(script),
    };
    const isLeft = (specifier: string): boolean =>
      (specifier.startsWith("./") && files.has(decodeURI(specifier.slice(2)))) ||
      peers.some((name) => `${specifier}/`.startsWith(`${name}/`));
    const { outputFiles } = await bundle(createBundler(context, output), {
      entryPoints: [source],
      plugins: [
        {
          name: "left",
          setup: (build) =>
            build.onResolve({ filter: /./ }, (args) => (isLeft(args.path) ? { external: true } : undefined)),
        },
      ],
    });
    await scripts.addCompanions(bundled);
    for (const pkg of scripts.owners(library)) packages.add(pkg);
    packages.delete(library);
    return files.set(module, outputFiles[0]!.text).set("THIRD-PARTY-LICENSES.txt", licenceText(packages));
  });
  if (types) for (const [name, text] of declarationsOf(project.root, source, types)) files.set(name, text);
  requireExported(project, files);
  await replaceFolder(path.join(project.root, "dist"), files);

  // On stderr, since `npm pack` promises that its stdout is the tarball's name.
  const listed = sortedByKey(files).filter(([name]) => !name.endsWith(".d.ts") || name === types);
  console.error(`${relative(".", path.join(project.root, "dist"))}/`);
  console.error(table(listed.map(([name, content]) => [name, formatSize(Buffer.byteLength(content))])));
  for (const warning of context.warnings) console.warn(`\nWarning: ${warning}`);
}

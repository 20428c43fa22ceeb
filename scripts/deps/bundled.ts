import type { BuildOptions } from "esbuild";
import { entryFor } from "../formats/bundle.ts";
import type { Face, Job } from "../formats/target.ts";
import { bufferOf, type Files } from "../project/files.ts";
import { relative } from "../project/paths.ts";
import { bundleLookingAhead } from "./look-ahead.ts";
import type { Built, Entry, Import } from "./unit.ts";

/** A package as one bundle for each entry, with the code that they share in chunks. */
export async function bundled(job: Job, entries: Entry[], banner: string): Promise<Built> {
  const options: BuildOptions = {
    entryPoints: entries.map(({ file, face, output }) => ({
      in: entryFor(file, face as Face),
      out: output.replace(/\.js$/, ""),
    })),
    splitting: true,
    chunkNames: "chunk-[hash]",
    sourcemap: "linked",
    banner: { js: banner },
  };
  const { outputFiles, metafile } = await bundleLookingAhead(
    job,
    entries.map(({ file }) => file),
    options,
  );
  const files: Files = new Map(
    outputFiles.map((file) => [relative(job.target.folder, file.path), file.contents]),
  );
  const modules: Built["modules"] = new Map();
  for (const [name, { imports, exports }] of Object.entries(metafile.outputs)) {
    const statics = imports.filter(({ kind }) => kind === "import-statement");
    const code = statics.some(({ external }) => external) ? bufferOf(files.get(name)!).toString() : "";
    const plain = statics.map((each) => ({ from: each.path, names: [], isStar: false }));
    modules.set(name, { imports: [...plain, ...takenIn(code)], exports });
  }
  return { files, modules };
}

/** The metafile does not say what an import takes, but esbuild always writes those statements the same way. */
function takenIn(code: string): Import[] {
  const statements = code.matchAll(
    /^(?:import (?:([\w$]+),? )?(?:\{([^}]*)\} )?|(export \* ))from "(.*)";$/gm,
  );
  return [...statements].map(([, local, list = "", star, from]) => ({
    from: from!,
    names: [...(local ? ["default"] : []), ...(list.match(/(?<=(?:^|,)\s*)[\w$]+(?=[\s,]|$)/g) ?? [])],
    isStar: Boolean(star),
  }));
}

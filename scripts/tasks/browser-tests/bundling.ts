// A test is bundled like the app, so it can import any package, and none of its tools reach vendor/.
import path from "node:path";
import type { TestRunnerPlugin } from "@web/test-runner";
import type { BuildOptions } from "esbuild";
import { isFile, shortHash } from "../../base/files.ts";
import { isCode } from "../../base/paths.ts";
import { Problem } from "../../base/problem.ts";
import { Context } from "../../formats/context.ts";
import { bundle, createBundler } from "../../formats/link/bundle.ts";
import { inlineOutput } from "../../formats/link/inline-output.ts";
import { untilStable } from "../../formats/link/passes.ts";
import { conditionsIn } from "../../project/mode.ts";
import type { Project } from "../../project/project.ts";
import { TEST_FILE, trackLazyModules } from "./coverage.ts";

export function bundlingPlugin(project: Project, hasCoverage: boolean, grep?: string): TestRunnerPlugin {
  const bundles = new Map<string, string>();
  let watch = (_files: string[]): unknown => undefined;
  return {
    name: "bivy",
    serverStart({ fileWatcher, config }) {
      if (!config.disableFileWatcher) watch = (files) => fileWatcher.add(files);
    },
    // The server would keep its answer until the test file itself changes.
    transform: () => ({ transformCache: false }),
    async serve({ path: url, query }) {
      if (bundles.has(url)) return { body: bundles.get(url)!, type: "js" };
      const isEntry = TEST_FILE.test(url) || ("wtr-session-id" in query && isCode(url));
      if (!isEntry) return;
      const context = new Context(forTests(project));
      const code = await bundleTest(context, path.join(project.root, decodeURIComponent(url)), hasCoverage);
      watch(
        Object.keys(context.inputs.stamps).filter((file) => !file.includes("node_modules") && isFile(file)),
      );
      // The runner takes no coverage of a test file itself, and keeps a URL's source map for good.
      const name = `${url}.${shortHash([code])}.js`;
      bundles.set(name, code);
      return { body: `import ${JSON.stringify(name)};${grep ? skipOthers(grep) : ""}`, type: "js" };
    },
  };
}

/** The runner takes a test that Mocha's `grep` has passed over for a failure. */
const skipOthers = (grep: string): string =>
  `mocha.suite.eachTest((test) => { test.pending ||= !RegExp(${JSON.stringify(grep)}).test(test.fullTitle()); });`;

/** Entries of "imports" that have a `test` condition follow it. The others mean what they do in a build. */
function forTests(project: Project): Project {
  const replaced = Object.entries(project.manifest.imports ?? {}).filter(([, target]) =>
    conditionsIn(target).includes("test"),
  );
  return {
    ...project,
    mode: "test",
    manifest: { ...project.manifest, imports: Object.fromEntries(replaced) },
  };
}

async function bundleTest(context: Context, file: string, hasCoverage: boolean): Promise<string> {
  // What no test uses must stay, to count as not covered.
  const options: BuildOptions = {
    entryPoints: [file],
    outdir: path.dirname(file),
    sourcemap: "inline",
    treeShaking: !hasCoverage,
  };
  try {
    const { outputFiles, metafile } = await untilStable(context, () =>
      bundle(createBundler(context, inlineOutput(context)), options),
    );
    const { text } = outputFiles[0]!;
    return hasCoverage ? trackLazyModules(text, metafile, context.project.root) : text;
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return `throw new Error(${JSON.stringify(error.message)});`;
  }
}

import { createRequire } from "node:module";
import path from "node:path";
import { Problem } from "../base/problem.ts";
import { Context } from "../formats/context.ts";
import { bundle, createBundler } from "../formats/link/bundle.ts";
import { inlineOutput } from "../formats/link/inline-output.ts";
import { untilStable } from "../formats/link/passes.ts";
import { loadProject } from "../project/project.ts";
import { BROWSER_FLAGS } from "./find-browser.ts";
import { toolFolder } from "./tools.ts";

/** Runs test files with web-test-runner, and tells whether all passed. */
export async function testInBrowser(files: string[]): Promise<boolean> {
  const project = loadProject(".");
  const { chromeLauncher, startTestRunner }: typeof import("@web/test-runner") = createRequire(
    import.meta.url,
  )(toolFolder("@web/test-runner"));
  const runner = await startTestRunner({
    readCliArgs: false,
    readFileConfig: false,
    autoExitProcess: false,
    config: {
      files,
      hostname: "127.0.0.1",
      browsers: [
        chromeLauncher({ launchOptions: { executablePath: process.env.CHROME_PATH, args: BROWSER_FLAGS } }),
      ],
      testFramework: { config: { timeout: 20_000 } },
      browserStartTimeout: 120_000,
      plugins: [
        {
          name: "bivy",
          serve: ({ path: url }) =>
            /\.test\.(ts|[jt]sx)$/.test(url) ? bundleTest(decodeURIComponent(url)) : undefined,
        },
      ],
    },
  });
  return runner !== undefined && new Promise<boolean>((done) => runner.on("stopped", done));

  /** A test is bundled like the app, so it can import any package, and none of its tools reach vendor/. */
  async function bundleTest(url: string): Promise<{ body: string; type: string }> {
    const context = new Context(project);
    const file = path.join(project.root, url);
    try {
      const { outputFiles } = await untilStable(context, () => {
        const bundler = createBundler(context, inlineOutput(context));
        return bundle(bundler, { entryPoints: [file], outdir: path.dirname(file), sourcemap: "inline" });
      });
      return { body: outputFiles[0]!.text, type: "js" };
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      return { body: `throw new Error(${JSON.stringify(error.message)});`, type: "js" };
    }
  }
}

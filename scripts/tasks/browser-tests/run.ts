// Runs tests in a browser with web-test-runner. Its config file wins over Bivy's defaults, and flags win over both.
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { TestRunnerConfig } from "@web/test-runner";
import { isFile } from "../../base/files.ts";
import { toolFolder } from "../../base/installed.ts";
import { Problem } from "../../base/problem.ts";
import { innerText, parsePage, readPage, scriptsOf } from "../../pages/page.ts";
import { openingTag } from "../../pages/tags.ts";
import { loadProject, type Project } from "../../project/project.ts";
import { BROWSER_FLAGS, findBrowser } from "../find-browser.ts";
import { bundlingPlugin } from "./bundling.ts";
import { keepOwnCoverage } from "./coverage.ts";

export interface TestOptions {
  watch?: boolean;
  grep?: string;
  coverage?: boolean;
}

export async function readRunnerConfig(): Promise<TestRunnerConfig> {
  const name = ["mjs", "cjs", "js"].map((ending) => `web-test-runner.config.${ending}`).find(isFile);
  try {
    return name ? { ...(await import(pathToFileURL(name).href)).default } : {};
  } catch (error) {
    throw new Problem(`Cannot load ${name}: ${(error as Error).message}`, "Correct it, and try again.");
  }
}

/** Tells whether all tests passed. `own` is the config file's content, with the `files` to run. */
export async function testInBrowser(
  own: TestRunnerConfig,
  { watch, grep, coverage }: TestOptions,
): Promise<boolean> {
  const project = loadProject(".");
  const { chromeLauncher, startTestRunner }: typeof import("@web/test-runner") = createRequire(
    import.meta.url,
  )(toolFolder("@web/test-runner"));
  const browsers = [
    own.browsers ??
      chromeLauncher({ launchOptions: { executablePath: await findBrowser(), args: BROWSER_FLAGS } }),
  ].flat();
  const { include, exclude, ...reporting } = own.coverageConfig ?? {};
  const hasCoverage = Boolean(coverage ?? own.coverage);
  if (hasCoverage)
    for (const browser of browsers) keepOwnCoverage(browser, project.root, { include, exclude });
  // The runner watches only on a terminal, which an editor's output pane is not.
  const isPiped = Boolean(watch ?? own.watch) && !process.stdout.isTTY;
  if (isPiped) process.stdout.isTTY = true;

  const config: TestRunnerConfig = {
    hostname: "127.0.0.1",
    browserStartTimeout: 120_000,
    staticLogging: isPiped,
    testRunnerHtml: (framework) => testPage(project, framework),
    ...own,
    ...(watch && { watch }),
    ...(coverage && { coverage }),
    browsers,
    coverageConfig: { reporters: ["lcov", "text"], ...reporting },
    testFramework: {
      ...own.testFramework,
      config: { timeout: 20_000, ...(own.testFramework?.config as object) },
    },
    plugins: [...(own.plugins ?? []), bundlingPlugin(project, hasCoverage, grep)],
  };
  const runner = await startTestRunner({
    readCliArgs: false,
    readFileConfig: false,
    autoExitProcess: false,
    config,
  });
  if (!runner) return false;
  for (const signal of ["SIGINT", "SIGTERM"])
    process.once(signal, () => void runner.stop().finally(() => process.exit(1)));
  const hasPassed = await new Promise<boolean>((done) => runner.on("stopped", done));
  // Watching reads keys from the terminal, which would keep this process alive.
  if (config.watch) process.exit();
  return hasPassed;
}

/** It has the JSON blocks of index.html, from which an app may read its settings as it loads. */
function testPage({ web }: Project, framework: string): string {
  const file = path.join(web.folder, "index.html");
  const page = isFile(file) ? readPage(file, "index.html") : parsePage("");
  const blocks = scriptsOf(page, "application/json")
    .filter(({ attributes }) => attributes.id)
    .map((block) => `${openingTag("script", block.attributes)}${innerText(page, block)}</script>`);
  return `<!doctype html><html><head>${blocks.join("")}</head><body><script type="module" src="${framework}"></script></body></html>`;
}

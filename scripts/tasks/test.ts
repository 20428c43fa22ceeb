// npm test: tests under src/ and packages/ run in a browser, and all others in Node.
import os from "node:os";
import { isFile, isFolder, listFiles } from "../base/files.ts";
import { relative } from "../base/paths.ts";
import { Problem } from "../base/problem.ts";
import type { TestOptions } from "./browser-tests/run.ts";
import { findBrowser } from "./find-browser.ts";
import { runTypeScript } from "./tools.ts";

const EVERYWHERE = ["src", "packages", "scripts", "e2e"];
/** These need the network or a program from the system. They run only when named. */
const ON_REQUEST = /^e2e\/(packages|editors|hosts|servers|webkit)\//;
/** Its tests are for the projects that are made from it. */
const TEMPLATE = "scripts/starter/blank/";
const TEST = /\.test\.(ts|[jt]sx)$/;
const IN_BROWSER = /^(src|packages)\//;

export async function test(paths: string[], options: TestOptions): Promise<void> {
  const { readRunnerConfig, testInBrowser } = await import("./browser-tests/run.ts");
  const own = await readRunnerConfig();
  const isConfigured = paths.length === 0 && Boolean(own.files ?? own.groups);
  checkPattern(options.grep);
  const files =
    paths.length > 0
      ? paths.flatMap(testsIn)
      : EVERYWHERE.filter(isFolder)
          .flatMap(testsIn)
          .filter((file) => !ON_REQUEST.test(file));
  if (files.length === 0 && !isConfigured)
    throw new Problem(
      `There are no *.test.ts or *.test.tsx files in ${(paths.length > 0 ? paths : EVERYWHERE).join(", ")}.`,
      "Check the path.",
    );

  const inBrowser = files.filter((file) => IN_BROWSER.test(file));
  const inNode = files.filter((file) => !IN_BROWSER.test(file));
  const config = isConfigured ? own : { ...own, files: inBrowser, groups: undefined };
  if ((isConfigured || inBrowser.length > 0) && !(await testInBrowser(config, options))) process.exitCode = 1;
  if (inNode.length === 0) return;

  process.env.CHROME_PATH = await findBrowser();
  // Tests mostly wait for other processes, so even a small machine can take a few at once.
  const concurrency = Math.max(3, os.availableParallelism() - 1);
  const flags = [
    ...(options.grep ? [`--test-name-pattern=${options.grep}`] : []),
    ...(options.watch ? ["--watch"] : []),
  ];
  runTypeScript(["--test", "--test-reporter=spec", `--test-concurrency=${concurrency}`, ...flags, ...inNode]);
}

function checkPattern(grep = ""): void {
  try {
    RegExp(grep);
  } catch (error) {
    throw new Problem(
      `--grep cannot be ${JSON.stringify(grep)}: ${(error as Error).message}`,
      "Put a backslash before each bracket or sign that is meant as text.",
    );
  }
}

function testsIn(place: string): string[] {
  const files = isFile(place) ? [place] : isFolder(place) ? listFiles(place) : [];
  return files
    .map((file) => relative(".", file))
    .filter((file) => TEST.test(file) && !file.startsWith(TEMPLATE));
}

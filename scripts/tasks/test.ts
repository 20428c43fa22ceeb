// npm test: tests under src/ and packages/ run in a browser, and all others in Node.
import os from "node:os";
import { isFile, isFolder, listFiles } from "../base/files.ts";
import { relative } from "../base/paths.ts";
import { Problem } from "../base/problem.ts";
import { findBrowser } from "./find-browser.ts";
import { runTypeScript } from "./tools.ts";

const EVERYWHERE = ["src", "packages", "scripts", "e2e"];
/** These need the network or a program from the system. They run only when named. */
const ON_REQUEST = /^e2e\/(packages|hosts|servers|webkit)\//;
/** Its tests are for the projects that are made from it. */
const TEMPLATE = "scripts/starter/blank/";
const TEST = /\.test\.(ts|[jt]sx)$/;
const IN_BROWSER = /^(src|packages)\//;

export async function test(paths: string[]): Promise<void> {
  const files =
    paths.length > 0
      ? paths.flatMap(testsIn)
      : EVERYWHERE.filter(isFolder)
          .flatMap(testsIn)
          .filter((file) => !ON_REQUEST.test(file));
  if (files.length === 0)
    throw new Problem(
      `There are no *.test.ts or *.test.tsx files in ${(paths.length > 0 ? paths : EVERYWHERE).join(", ")}.`,
      "Check the path.",
    );
  process.env.CHROME_PATH = await findBrowser();

  const inBrowser = files.filter((file) => IN_BROWSER.test(file));
  const inNode = files.filter((file) => !IN_BROWSER.test(file));
  if (inBrowser.length > 0 && !(await (await import("./test-in-browser.ts")).testInBrowser(inBrowser)))
    process.exitCode = 1;
  // Tests mostly wait for other processes, so even a small machine can take a few at once.
  const concurrency = Math.max(3, os.availableParallelism() - 1);
  if (inNode.length > 0)
    runTypeScript(["--test", "--test-reporter=spec", `--test-concurrency=${concurrency}`, ...inNode]);
}

function testsIn(place: string): string[] {
  const files = isFile(place) ? [place] : isFolder(place) ? listFiles(place) : [];
  return files
    .map((file) => relative(".", file))
    .filter((file) => TEST.test(file) && !file.startsWith(TEMPLATE));
}

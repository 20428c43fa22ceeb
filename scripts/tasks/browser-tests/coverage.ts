// A bundle's coverage is by all of its sources. Only the project's own are of interest.
import type { BrowserLauncher } from "@web/test-runner";
import { isFile } from "../../base/files.ts";
import { picomatch } from "../../base/on-demand.cjs";
import { isInside, relative } from "../../base/paths.ts";
import { TEST_FILE } from "./bundling.ts";

interface Globs {
  include?: string[];
  exclude?: string[];
}

export function keepOwnCoverage(
  browser: BrowserLauncher,
  root: string,
  { include = ["**"], exclude = [] }: Globs,
): void {
  const isChosen = picomatch()(include, { ignore: ["**/node_modules/**", ...exclude] });
  const isWanted = (file: string): boolean =>
    isInside(root, file) && isFile(file) && !TEST_FILE.test(file) && isChosen(relative(root, file));
  const stopSession = browser.stopSession.bind(browser);
  browser.stopSession = async (id) => {
    const result = await stopSession(id);
    const wanted = Object.entries(result.testCoverage ?? {}).filter(([file]) => isWanted(file));
    return { ...result, testCoverage: result.testCoverage && Object.fromEntries(wanted) };
  };
}

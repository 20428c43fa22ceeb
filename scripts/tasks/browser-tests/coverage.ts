// A bundle's coverage is by all of its sources. Only the project's own are of interest.
import path from "node:path";
import type { BrowserLauncher } from "@web/test-runner";
import type { Metafile } from "esbuild";
import { isFile } from "../../base/files.ts";
import { picomatch } from "../../base/on-demand.cjs";
import { isInside, relative } from "../../base/paths.ts";
import { applyEdits } from "../../base/text.ts";
import { nameOf } from "../../js/nodes.ts";
import { ModuleRecord } from "../../js/record.ts";

export const TEST_FILE: RegExp = /\.(test|spec)\.[jt]sx?$/;

/** In a test's page, the files of the modules that have not run. */
const UNLOADED = "globalThis.__bivyUnloaded";

interface Globs {
  include?: string[];
  exclude?: string[];
}

/**
 * A line counts as covered unless V8 says otherwise, and of a lazy module it knows only the functions. esbuild wraps
 * such a module in a method that is named after it, so each gets a note there. No mapped code moves.
 */
export function trackLazyModules(code: string, { inputs }: Metafile, root: string): string {
  const wrappers = new ModuleRecord(code).syntax.nodesOf("Property").flatMap(({ method, key, value }) => {
    const isWrapper = method && value.type === "FunctionExpression" && Object.hasOwn(inputs, nameOf(key));
    return isWrapper
      ? { file: JSON.stringify(path.resolve(root, nameOf(key))), at: value.body!.start + 1 }
      : [];
  });
  return applyEdits(code, [
    { start: 0, end: 0, text: `${UNLOADED} = new Set([${wrappers.map(({ file }) => file)}]);` },
    ...wrappers.map(({ file, at }) => ({ start: at, end: at, text: `${UNLOADED}.delete(${file});` })),
  ]);
}

/** Only the launchers for Puppeteer and Playwright have a page to ask, and a test may have left it. */
async function unloadedIn(browser: BrowserLauncher, session: string): Promise<string[]> {
  try {
    return await Reflect.get(browser, "getPage").call(browser, session).evaluate(`[...${UNLOADED}]`);
  } catch {
    return [];
  }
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
    const unloaded = await unloadedIn(browser, id);
    const result = await stopSession(id);
    for (const { s: lines } of unloaded.flatMap((file) => result.testCoverage?.[file] ?? []))
      for (const line in lines) lines[line] = 0;
    const wanted = Object.entries(result.testCoverage ?? {}).filter(([file]) => isWanted(file));
    return { ...result, testCoverage: result.testCoverage && Object.fromEntries(wanted) };
  };
}

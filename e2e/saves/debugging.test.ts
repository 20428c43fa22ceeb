// A saved module in the browser's debugger.
import assert from "node:assert/strict";
import { SourceMap } from "node:module";
import { it } from "node:test";
import { read } from "../../scripts/testing/scratch.ts";
import { isFirefox, shows } from "../support/browser.ts";
import { editing } from "../support/editing.ts";

const STATS = `import type { VNode } from "preact";
function total(values: number[]): number {
  return values.reduce((sum: number, each) => sum + each, 0);
}
export const Stats = (): VNode => <button onClick={() => total([1, 2])}>One</button>;`;

it(
  "keeps breakpoints through saves, and shows the source as it is written",
  { skip: isFirefox },
  async (t) => {
    const { root, page, server, edit, hasNotReloaded } = await editing(t, {
      "src/app.ts": `export { Stats as App } from "./stats.tsx";`,
      "src/stats.tsx": STATS,
    });
    await shows(page, "One");
    const url = `${server.url}src/stats.tsx`;
    const debug = await page.createCDPSession();
    const maps = new Map();
    debug.on(
      "Debugger.scriptParsed",
      (script) => script.url === url && maps.set(script.scriptId, script.sourceMapURL),
    );
    await debug.send("Debugger.enable");

    /** The text at which each frame of a click stands, by the source map of its script. */
    async function pausedAt() {
      const paused = new Promise((resolve) => debug.once("Debugger.paused", resolve));
      await page.$eval("button", (button) => void setTimeout(() => button.click()));
      const { callFrames } = await paused;
      await debug.send("Debugger.resume");
      return callFrames.slice(0, 2).map(({ location: { scriptId, lineNumber, columnNumber } }) => {
        const map = JSON.parse(Buffer.from(maps.get(scriptId).split(",")[1], "base64"));
        assert.deepEqual([map.sources, map.sourcesContent], [[url], [read(root, "src/stats.tsx")]]);
        const { originalLine, originalColumn } = new SourceMap(map).findEntry(lineNumber, columnNumber);
        return map.sourcesContent[0].split("\n")[originalLine].substr(originalColumn, 6);
      });
    }

    const { breakpointId } = await debug.send("Debugger.setBreakpointByUrl", { url, lineNumber: 2 });
    assert.deepEqual(await pausedAt(), ["reduce", "total("]);
    edit("src/stats.tsx", "One", "Two");
    await shows(page, "Two");
    assert.deepEqual(await pausedAt(), ["reduce", "total("]);

    // A function that has only moved is found on its new line.
    await debug.send("Debugger.removeBreakpoint", { breakpointId });
    edit("src/stats.tsx", read(root, "src/stats.tsx"), `\n\n\n\n${STATS}`);
    await shows(page, "One");
    await debug.send("Debugger.setBreakpointByUrl", { url, lineNumber: 6 });
    assert.deepEqual(await pausedAt(), ["reduce", "total("]);
    await hasNotReloaded();
  },
);

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import path from "node:path";
import { it } from "node:test";
import { pathToFileURL } from "node:url";
import { emptyFolder, HOME } from "../../testing/scratch.ts";

const urlOf = (name) => JSON.stringify(pathToFileURL(path.join(HOME, "scripts", name)).href);
const STOP = 'process.kill(process.pid, "SIGTERM")';

for (const [when, work, after = ""] of [
  ["during the work", STOP],
  // The worst moment is just before a listener is removed, if one is.
  [
    "at the end of the work",
    `process.once("removeListener", () => ${STOP})`,
    `if (process.listenerCount("removeListener") > listeners) ${STOP}`,
  ],
]) {
  it(`a signal ${when} ends the process once that is done`, { skip: process.platform === "win32" }, () => {
    const code = `await import(${urlOf("bootstrap/register.js")});
      const { withLock } = await import(${urlOf("base/writes/lock.ts")});
      const listeners = process.listenerCount("removeListener");
      setTimeout(() => {}, 10_000);
      await withLock({ folder: "lock", longestHold: 1000 }, () => { ${work}; process.stdout.write("done"); });
      ${after}`;
    const { signal, stdout } = spawnSync(process.execPath, ["--input-type=module", "--eval", code], {
      cwd: emptyFolder(),
    });
    assert.deepEqual([signal, `${stdout}`], ["SIGTERM", "done"]);
  });
}

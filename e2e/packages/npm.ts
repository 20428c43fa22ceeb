import assert from "node:assert/strict";
import { run } from "../../scripts/testing/scratch.ts";

/** Runs npm, which must succeed, and returns what it printed. */
export async function npm(cwd, ...args) {
  const { status, output } = await run(cwd, process.execPath, [process.env.npm_execpath, ...args]);
  assert.equal(status, 0, output);
  return output;
}

export const install = (cwd, ...args) =>
  npm(cwd, "install", "--save-exact", "--ignore-scripts", "--prefer-offline", ...args);

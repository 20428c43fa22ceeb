import assert from "node:assert/strict";
import { run } from "../../../scripts/testing/scratch.ts";

export const NONCE = "r4nd0m";
/** A site sends this for the query "?strict". */
export const POLICY = `default-src 'self'; script-src 'self' 'nonce-${NONCE}' blob:`;

export const json = (code) => `<script type="application/json">${code}</script>`;

export async function mustRun(cwd, [program, ...args], env = {}) {
  const { status, output } = await run(cwd, program, args, env);
  assert.equal(status, 0, output);
  return output;
}

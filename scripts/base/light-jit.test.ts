import assert from "node:assert/strict";
import { it } from "node:test";
import { cachedDataVersionTag } from "node:v8";
import { withLightJit } from "./light-jit.ts";

it("leaves V8 as it was, so that cached code is still taken, also after a failure", async () => {
  const usual = cachedDataVersionTag();
  assert.equal(await withLightJit(async () => "done"), "done");
  assert.equal(cachedDataVersionTag(), usual);
  await assert.rejects(
    withLightJit(() => Promise.reject(new Error("failed"))),
    /failed/,
  );
  assert.equal(cachedDataVersionTag(), usual);
});

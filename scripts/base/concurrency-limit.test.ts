import assert from "node:assert/strict";
import { it } from "node:test";
import { setImmediate } from "node:timers/promises";
import { concurrencyLimit } from "./concurrency-limit.ts";

it("a queue starts work in order, a few at a time, and goes on after a failure", async () => {
  const queue = concurrencyLimit(2);
  const started = [];
  let [underWay, most] = [0, 0];
  const work = async (index) => {
    started.push(index);
    most = Math.max(most, ++underWay);
    for (let turn = index; turn < 6; turn++) await setImmediate();
    underWay--;
    if (index === 1) throw new Error("broken");
    return index;
  };
  const results = await Promise.allSettled([0, 1, 2, 3, 4].map((index) => queue(() => work(index))));
  assert.deepEqual(
    results.map(({ value, reason }) => value ?? reason.message),
    [0, "broken", 2, 3, 4],
  );
  assert.deepEqual(started, [0, 1, 2, 3, 4]);
  assert.equal(most, 2);
});

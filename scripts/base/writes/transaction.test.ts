import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { beforeEach, it } from "node:test";
import { failingAt, statesAfterKills, tree } from "../../testing/faults.ts";
import { emptyFolder, read, snapshot, write } from "../../testing/scratch.ts";
import { changeProject, recoverProject, writeOutput } from "./transaction.ts";

const OLD = { "a.txt": "a", "old/deep/b.txt": "b", "kept/c.txt": "c", "dist/e.txt": "e", "lock.json": "1" };
const NEW = {
  "a.txt": "A2",
  "new/deep/d.txt": "d",
  "new/f.txt": "f",
  "kept/c.txt": "c",
  "kept/g.txt": "g",
  "lock.json": "2",
};
const [BEFORE, AFTER] = [OLD, NEW].map((files) => tree(write(emptyFolder(), files)));
const filesOf = (files) => new Map(Object.entries(files));

/** Has each kind of step, and a file that is written twice. */
const change = (root, finish = () => {}) =>
  changeProject(root, "upgrade", (transaction) => {
    transaction.apply({
      write: filesOf({ "new/deep/d.txt": "d", "a.txt": "A", "new/f.txt": "f", "kept/g.txt": "g" }),
      remove: ["a.txt", "old/deep/b.txt", "dist", "absent"],
    });
    transaction.preserve("lock.json");
    fs.writeFileSync(path.join(root, "lock.json"), "2");
    transaction.apply({ write: filesOf({ "a.txt": "A2" }) });
    finish();
  });

/** A copy of the project as it is when all steps are taken, and the transaction is killed. */
async function killedLast() {
  const [root, copy] = [write(emptyFolder(), OLD), emptyFolder()];
  await change(root, () => fs.cpSync(root, copy, { recursive: true }));
  return copy;
}

let warn;
beforeEach((t) => void (warn = t.mock.method(console, "warn", () => {})));

it("is all there or all undone, wherever it is killed", async () => {
  const root = write(emptyFolder(), OLD);
  const states = await statesAfterKills(root, () => change(root));
  assert.deepEqual(tree(root), AFTER);
  for (const state of states) await recoverProject(state);
  const standsFrom = states.findIndex((state) => read(state, "a.txt") !== "a");
  assert.ok(standsFrom > 30, `${standsFrom}`);
  for (const [at, state] of states.entries())
    assert.deepEqual(tree(state), at < standsFrom ? BEFORE : AFTER, state);
  assert.match(warn.mock.calls[0].arguments[0], /bivy upgrade was stopped before it was done/);
});

it("can be killed again at each step of undoing", async () => {
  const root = await killedLast();
  for (const state of [...(await statesAfterKills(root, () => recoverProject(root))), root]) {
    await recoverProject(state);
    assert.deepEqual(tree(state), BEFORE, state);
  }
});

it("keeps what was edited between the kill and the next command", async () => {
  const root = write(await killedLast(), { "a.txt": "mine", "new/f.txt": "mine too", "old/deep/b.txt": "b" });
  await recoverProject(root);
  assert.deepEqual(snapshot(root), { ...OLD, "a.txt.edited": "mine", "new/f.txt.edited": "mine too" });
  assert.match(warn.mock.calls[0].arguments[0], /is kept as .*a\.txt\.edited/);

  const { "dist/e.txt": _, ...inGit } = OLD;
  const reverted = write(await killedLast(), inGit);
  await recoverProject(reverted);
  assert.deepEqual(tree(reverted), BEFORE);
});

it("says plainly that the disk is full, and changes nothing, at whichever step it is", async () => {
  let refusals = 0;
  for (let nth = 1, hasFailed = true; hasFailed; nth++) {
    const root = write(emptyFolder(), OLD);
    const outcome = await failingAt(nth, "ENOSPC", () => change(root));
    hasFailed = outcome.hasFailed;
    if (!outcome.error) continue; // Only tidying up has failed.
    refusals++;
    assert.match(outcome.error.message, /^The disk is full, so nothing was changed\.\nFree some space/);
    assert.deepEqual(tree(root), BEFORE, `${nth}`);
  }
  assert.ok(refusals > 20);
});

it("puts everything back when its last step fails", async () => {
  const root = write(emptyFolder(), OLD);
  await assert.rejects(
    change(root, () => assert.fail("No network")),
    /No network/,
  );
  assert.deepEqual(tree(root), BEFORE);
});

it("writes through a link, and keeps a file's mode", { skip: process.platform === "win32" }, async () => {
  const root = write(emptyFolder(), { "real.txt": "old" });
  fs.chmodSync(path.join(root, "real.txt"), 0o640);
  fs.symlinkSync("real.txt", path.join(root, "link.txt"));
  await writeOutput(root, (each) =>
    each.apply({ write: filesOf({ "link.txt": "new", run: "" }), executable: ["run"] }),
  );
  const modes = ["real.txt", "run"].map((name) => fs.statSync(path.join(root, name)).mode & 0o777);
  assert.deepEqual([read(root, "real.txt"), ...modes], ["new", 0o640, 0o755]);
});

it("reaches files on another disk", async (t) => {
  const root = write(emptyFolder(), OLD);
  const { renameSync } = fs;
  t.mock.method(fs, "renameSync", (from, to) => {
    if (from.includes(".bivy-undo") === to.includes(".bivy-undo")) return renameSync(from, to);
    throw Object.assign(new Error("EXDEV"), { code: "EXDEV" });
  });
  await assert.rejects(
    change(root, () => assert.fail("No network")),
    /No network/,
  );
  assert.deepEqual(tree(root), BEFORE);
  await change(root);
  assert.deepEqual(tree(root), AFTER);
});

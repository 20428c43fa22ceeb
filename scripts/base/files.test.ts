import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { emptyFolder, snapshot, write } from "../testing/scratch.ts";
import { replaceFolder } from "./files.ts";

/** Replaces dist/ while `codeFor` decides which renames fail, as they do on Windows. */
function replaceWhileHeld(t, codeFor) {
  const root = write(emptyFolder(), { "dist/a.txt": "old" });
  const { renameSync } = fs;
  t.mock.method(Atomics, "wait", () => "timed-out");
  t.mock.method(fs, "renameSync", (from, to) => {
    const code = codeFor(path.basename(from));
    if (code) throw Object.assign(new Error(code), { code });
    renameSync(from, to);
  });
  return { root, replace: () => replaceFolder(path.join(root, "dist"), new Map([["a.txt", "new"]])) };
}

it("waits for a folder that is held for a moment", (t) => {
  const codes = ["EPERM", "EBUSY", undefined, "EACCES", "EPERM"];
  const { root, replace } = replaceWhileHeld(t, () => codes.shift());
  replace();
  assert.deepEqual(snapshot(root), { "dist/a.txt": "new" });
});

for (const held of ["dist", "new"]) {
  it(`keeps the old files in place if "${held}" stays held`, (t) => {
    const { root, replace } = replaceWhileHeld(t, (name) => name === held && "EBUSY");
    assert.throws(replace, /Could not replace dist\/, and left it as it was: EBUSY\nClose any program/);
    assert.deepEqual(snapshot(root), { "dist/a.txt": "old" });
  });
}

it("says where the old files are if they cannot be put back", (t) => {
  const { replace } = replaceWhileHeld(t, (name) => name !== "dist" && "EPERM");
  assert.throws(replace, ({ message }) => snapshot(/safe in (.*)/.exec(message)[1])["a.txt"] === "old");
});

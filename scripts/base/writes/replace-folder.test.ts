import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { statesAfterKills, tree } from "../../testing/faults.ts";
import { emptyFolder, link, read, snapshot, write } from "../../testing/scratch.ts";
import { replaceFolder } from "./replace-folder.ts";

const replace = (root, files) => replaceFolder(path.join(root, "dist"), new Map(Object.entries(files)));
const withDist = (files) => {
  const root = emptyFolder();
  write(path.join(root, "dist"), files);
  return root;
};

it("leaves a site that works wherever it is killed, and the next run leaves nothing else", async () => {
  const files = { "index.html": "assets/2.js", "assets/2.js": "whole" };
  const root = withDist({ "index.html": "assets/1.js", "assets/1.js": "whole", "gone/deep/a.txt": "" });
  for (const state of await statesAfterKills(root, () => replace(root, files))) {
    assert.equal(read(state, `dist/${read(state, "dist/index.html")}`), "whole");
    await replace(state, files);
    assert.deepEqual(tree(state), tree(withDist(files)));
  }
});

it("replaces whatever is in the way, and follows no link", async () => {
  const files = { a: "file", "b/c": "in a folder", "logo.png": "same", "linked/d": "new" };
  const root = withDist({ "a/x": "", b: "", "Logo.png": "same" });
  const outside = write(emptyFolder(), { d: "mine", e: "mine" });
  for (const name of ["linked", "stale"]) link(outside, path.join(root, "dist", name));
  await replace(write(root, { ".dist-AbC123/old/index.html": "" }), files);
  assert.deepEqual(tree(root), tree(withDist(files)));
  assert.deepEqual(snapshot(outside), { d: "mine", e: "mine" });
});

/** `codeFor` decides which renames fail, as they do on Windows. */
function whileHeld(t, codeFor) {
  const { renameSync } = fs;
  t.mock.method(Atomics, "wait", () => "timed-out");
  t.mock.method(fs, "renameSync", (from, to) => {
    const code = codeFor(path.basename(to));
    if (code) throw Object.assign(new Error(code), { code, syscall: "rename" });
    renameSync(from, to);
  });
  return withDist({ a: "old", b: "old" });
}

it("waits for a file that is held for a moment", async (t) => {
  const codes = ["EPERM", "EACCES", undefined, "EPERM"];
  const root = whileHeld(t, () => codes.shift());
  await replace(root, { a: "new", b: "new" });
  assert.deepEqual(snapshot(root), { "dist/a": "new", "dist/b": "new" });
});

it("keeps the old files in place if one stays held", async (t) => {
  const root = whileHeld(t, (name) => name === "b" && "EPERM");
  await assert.rejects(replace(root, { a: "new", b: "new" }), /kept the old ones: EPERM\nClose any program/);
  assert.deepEqual(snapshot(root), { "dist/a": "old", "dist/b": "old" });
});

it("says where the old files are if they cannot be put back", async (t) => {
  let renames = 0;
  const root = whileHeld(t, () => renames++ > 0 && "EPERM");
  await assert.rejects(replace(root, { a: "new", b: "new" }), ({ message }) =>
    Object.values(snapshot(/safe in (.*)/.exec(message)[1])).includes("old"),
  );
});

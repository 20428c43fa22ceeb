import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { emptyFolder, read, snapshot, write } from "../../testing/scratch.ts";
import { applyChanges, findChanges } from "./write.ts";

/** A project with version 1 of a package, and a function that moves it to version 2. */
function upgrading(t) {
  const root = write(emptyFolder(), { "index.html": "" });
  const vendor = path.join(root, "vendor");
  const moveTo = (version) => {
    const folders = [{ name: `a@${version}`, files: new Map([["a.js", version]]) }];
    applyChanges(
      vendor,
      findChanges(vendor, folders, new Map([[path.join(root, "index.html"), Buffer.from(version)]])),
    );
  };
  moveTo("1");
  t.mock.method(Atomics, "wait", () => "timed-out");
  return { root, upgrade: () => moveTo("2") };
}

function held() {
  throw Object.assign(new Error("EPERM"), { code: "EPERM" });
}

it("waits for a new folder that Windows holds for a moment", (t) => {
  const { root, upgrade } = upgrading(t);
  t.mock.method(fs, "renameSync", held, { times: 3 });
  upgrade();
  assert.deepEqual([read(root, "index.html"), fs.readdirSync(path.join(root, "vendor"))], ["2", ["a@2"]]);
});

it("changes nothing if it stays held", (t) => {
  const { root, upgrade } = upgrading(t);
  const before = snapshot(root);
  t.mock.method(fs, "renameSync", held);
  assert.throws(upgrade, /kept the old ones: EPERM\nClose any program/);
  assert.deepEqual(snapshot(root), before);
});

it("succeeds, with a warning, if only an old folder is held", (t) => {
  const { root, upgrade } = upgrading(t);
  t.mock.method(fs, "unlinkSync", held);
  const warn = t.mock.method(console, "warn", () => {});
  upgrade();
  assert.equal(read(root, "vendor/a@2/a.js"), "2");
  assert.match(warn.mock.calls[0].arguments[0], /Could not remove vendor\/a@1\//);
});

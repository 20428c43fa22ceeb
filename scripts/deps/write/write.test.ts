import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { writeOutput } from "../../base/writes/transaction.ts";
import { statesAfterKills, tree } from "../../testing/faults.ts";
import { emptyFolder, read, write } from "../../testing/scratch.ts";
import { applyChanges, findChanges } from "./write.ts";

/** Moves a project to a version of its one package. The page names the package's file. */
function moveTo(root, version) {
  const [vendor, name] = [path.join(root, "vendor"), `a@${version}-0123abcd`];
  const folders = [{ name, files: new Map(["a.js", "deep/b.js"].map((file) => [file, "whole"])) }];
  const pages = new Map([[path.join(root, "index.html"), Buffer.from(`vendor/${name}/deep/b.js`)]]);
  return writeOutput(vendor, (each) => applyChanges(each, vendor, findChanges(vendor, folders, pages)));
}

async function atFirstVersion() {
  const root = write(emptyFolder(), { "index.html": "" });
  await moveTo(root, 1);
  return root;
}

it("leaves a page that works wherever it is killed, and the next run leaves nothing else", async () => {
  const root = await atFirstVersion();
  for (const state of await statesAfterKills(root, () => moveTo(root, 2))) {
    assert.equal(read(state, read(state, "index.html")), "whole");
    await moveTo(state, 2);
    assert.deepEqual(tree(state), tree(root));
  }
  assert.deepEqual(fs.readdirSync(path.join(root, "vendor")), ["a@2-0123abcd"]);
});

it("succeeds, with a warning, if only an old folder is held", async (t) => {
  const root = await atFirstVersion();
  const unlink = t.mock.method(fs, "unlinkSync", () => assert.fail("EPERM"));
  const warn = t.mock.method(console, "warn", () => {});
  await moveTo(root, 2);
  assert.match(read(root, "index.html"), /a@2/);
  assert.match(warn.mock.calls[0].arguments[0], /Could not remove some old files: EPERM/);

  unlink.mock.restore();
  await moveTo(root, 2);
  assert.deepEqual(fs.readdirSync(path.join(root, "vendor")), ["a@2-0123abcd"]);
});

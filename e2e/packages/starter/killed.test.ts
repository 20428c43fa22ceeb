// A command that changes a project is killed, and then run again. scripts/base/writes/ tests a kill at every step.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import {
  commitAll,
  freshClone,
  git,
  lacksHistory,
  releasedProject,
} from "../../../scripts/testing/repositories.ts";
import { bivy, CLI, emptyFolder, HOME, read, run, write } from "../../../scripts/testing/scratch.ts";
import { npm } from "../npm.ts";
import { expectPage, manifestOf } from "./steps.ts";

async function killed(root, DIE_AT, ...words) {
  const { status, output } = await run(
    root,
    process.execPath,
    ["--require", path.join(HOME, "scripts/testing/die.cjs"), ...words],
    { DIE_AT },
  );
  assert.equal(status, null, output);
}

it("create", async () => {
  const root = emptyFolder();
  await killed(root, "package\\.json$", CLI, "create", ".", "--blank");
  assert.match(await bivy(root, "create", ".", "--blank"), /bivy create was stopped[^]*Created/);
});

it("remove-demo outside git keeps the user's work", async (t) => {
  const root = emptyFolder();
  await bivy(root, "create", ".");
  const mine = `${read(root, "src/main.ts")}// Mine.\n`;
  await killed(write(root, { "src/main.ts": mine }), "src/viewer/app\\.ts ", CLI, "remove-demo");
  assert.match(await npm(root, "run", "remove-demo"), /bivy remove-demo was stopped[^]*The demo is gone/);
  assert.equal(read(root, ".removed-demo/src/main.ts"), mine);
  await expectPage(t, root, "Clicks: 0");
});

it("remove-demo in a clone is undone though half of the tool is gone", async () => {
  const root = await freshClone();
  await killed(root, "scripts/serve/serve\\.ts ", "scripts/bivy.js", "remove-demo");
  assert.match(await npm(root, "run", "remove-demo"), /bivy remove-demo was stopped[^]*The demo is gone/);
  assert.ok(!fs.existsSync(path.join(root, "scripts/serve")));
});

it("upgrade", { skip: lacksHistory }, async () => {
  const root = await commitAll(await releasedProject("0.2.0", "--blank"));
  await killed(root, "bivy-0\\.2\\.0-\\w+\\.tgz ", CLI, "upgrade");
  assert.match(await bivy(root, "upgrade"), /bivy upgrade was stopped[^]*Done/);
  const locked = JSON.parse(read(root, "package-lock.json")).packages["node_modules/bivy"];
  assert.equal(locked.resolved, manifestOf(root).devDependencies.bivy);
  assert.doesNotMatch(await git(root, "status", "--short", "--ignored"), /\.bivy-/);
});

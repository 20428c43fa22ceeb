// Bivy as a newcomer gets it: a fresh clone.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { commitAll, freshClone, git, packagesInstalledIn } from "../../../scripts/testing/repositories.ts";
import { bivy, emptyFolder, project, read, run, write } from "../../../scripts/testing/scratch.ts";
import { npm } from "../npm.ts";
import { cloneOf, expectEcosystem, expectPage, manifestOf, trackedIn } from "./steps.ts";

it("a fresh clone installs little and quietly, and the rest when it is needed", async (t) => {
  const root = await freshClone();
  assert.doesNotMatch(await npm(root, "run", "copy-deps"), /warn/i);
  assert.ok(packagesInstalledIn(root).length <= 80, packagesInstalledIn(root).join());
  assert.equal(await git(root, "status", "--short"), "");
  await expectPage(t, root, "Overview");

  write(root, {
    "examples/islands/main.ts": `import { expect } from "chai"; document.body.append("Chai: " + typeof expect);`,
  });
  assert.match(await npm(root, "run", "copy-deps"), /Installing chai, which the app imports/);
  assert.ok(packagesInstalledIn(root).length <= 80);
  await expectPage(t, root, "Overview");

  const other = project({ "tsconfig.json": {}, "src/main.ts": "export {};" }, ["typescript"]);
  const checked = await run(other, process.execPath, [path.join(root, "scripts/bivy.js"), "typecheck"]);
  assert.equal(checked.status, 0, checked.output);
  assert.ok(packagesInstalledIn(root).length <= 80, "A project with its own TypeScript needs no more.");
  const bare = project({ "tsconfig.json": {}, "src/main.ts": "export const a: number = '';" });
  const { output } = await run(bare, process.execPath, [path.join(root, "scripts/bivy.js"), "typecheck"]);
  assert.match(output, /Installing typescript, which this command needs[^]*src\/main\.ts:1: Type 'string'/);
  assert.ok(packagesInstalledIn(root).length <= 80, "One with none needs TypeScript alone.");

  assert.match(await npm(root, "test", "--", "src/lib/theme.test.ts"), /Installing the tools for tests/);
  assert.equal(await git(root, "status", "--short", "package.json", "package-lock.json"), "");
  await expectEcosystem(t, root);
});

it("remove-demo leaves what create --blank makes, and every check passes in a clone of that", async (t) => {
  const root = await freshClone();
  write(root, { "src/viewer/mine.ts": "" });
  const refused = await run(root, process.execPath, ["scripts/bivy.js", "remove-demo"]);
  assert.match(refused.output, /not committed[^]*src\/viewer\/mine\.ts/);
  fs.rmSync(path.join(root, "src/viewer/mine.ts"));

  await npm(root, "run", "remove-demo");
  await expectPage(t, root, "Clicks: 0");
  assert.ok(packagesInstalledIn(root).length <= 80);
  assert.doesNotMatch(read(root, "package-lock.json"), /datakit|papaparse|lucide/);

  const blank = emptyFolder();
  await bivy(blank, "create", ".", "--blank");
  assert.deepEqual(await trackedIn(await commitAll(root)), await trackedIn(await commitAll(blank)));
  assert.deepEqual({ ...manifestOf(root), name: "" }, { ...manifestOf(blank), name: "" });

  const clone = await cloneOf(root);
  const checks = await run(clone, "bash", [".ci/run"]);
  assert.equal(checks.status, 0, checks.output);
  assert.equal(await git(clone, "status", "--short"), "");
  await expectPage(t, path.join(clone, "dist"), "Clicks: 0");
});

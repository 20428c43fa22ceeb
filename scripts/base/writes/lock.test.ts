import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { pathToFileURL } from "node:url";
import { emptyFolder, HOME, read, run, write } from "../../testing/scratch.ts";
import { claimsOn, isHeld } from "./lock.ts";

const urlOf = (name) => pathToFileURL(path.join(HOME, "scripts", name)).href;
const runHolder = (root, code) =>
  run(root, process.execPath, [
    `--import=${urlOf("bootstrap/register.js")}`,
    "--input-type=module",
    "--eval",
    `import fs from "node:fs";
     import { writeOutput } from "${urlOf("base/writes/transaction.ts")}";
     const hold = (work) => writeOutput(process.cwd(), work);
     ${code}`,
  ]);

it("is held by one process at a time, also when several find it abandoned", async () => {
  const root = write(emptyFolder(), { count: "0" });
  await runHolder(root, `await hold(() => process.kill(process.pid, "SIGKILL"));`);
  const lock = { folder: path.join(root, ".bivy-staging"), longestHold: 60_000 };
  assert.deepEqual(
    claimsOn(lock).map((claim) => isHeld(claim, lock)),
    [false],
  );

  const counting = `for (let n = 0; n < 10; n++) await hold(async () => {
    const count = Number(fs.readFileSync("count", "utf8"));
    await new Promise((done) => setTimeout(done, 3));
    fs.writeFileSync("count", String(count + 1));
  });`;
  const results = await Promise.all([1, 2, 3].map(() => runHolder(root, counting)));
  for (const { status, output } of results) assert.equal(status, 0, output);
  assert.deepEqual([read(root, "count"), fs.readdirSync(root)], ["30", ["count"]]);
});

it("leaves another machine's claim alone until it is too old", () => {
  const lock = { folder: emptyFolder(), longestHold: 60_000 };
  const claim = path.join(lock.folder, "4000000-00000000-00000000");
  fs.mkdirSync(claim);
  assert.equal(isHeld(claim, lock), true);
  fs.utimesSync(claim, 1, 1);
  assert.equal(isHeld(claim, lock), false);
});

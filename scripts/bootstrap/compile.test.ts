import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { emptyFolder, HOME, link, read, run, write } from "../testing/scratch.ts";

it("runs the commands as they are now, whatever an earlier run has left", async () => {
  const root = write(emptyFolder(), { "package.json": { type: "module" } });
  fs.cpSync(path.join(HOME, "scripts"), path.join(root, "scripts"), { recursive: true });
  for (const name of fs.readdirSync(path.join(HOME, "node_modules")).filter((name) => name[0] !== "."))
    link(path.join(HOME, "node_modules", name), path.join(root, "node_modules", name));
  const help = async () => (await run(root, process.execPath, ["scripts/bivy.js", "help"])).output;
  const cache = "node_modules/.cache/bivy";

  assert.match(await help(), /Make a new project/);
  assert.deepEqual(fs.readdirSync(path.join(root, cache)), ["cli-help.v8", "cli.cjs"]);
  // V8 by itself would take the old code for this, as the length is the same.
  write(root, { "scripts/cli.ts": read(root, "scripts/cli.ts").replace("a new project", "one more site") });
  assert.match(await help(), /Make one more site/);
  for (const name of ["cli-help.v8", "cli.cjs"]) {
    const file = path.join(root, cache, name);
    fs.truncateSync(file, fs.statSync(file).size - 100);
    assert.match(await help(), /Make one more site/);
    // As after a crash: the size, the start and the end are right.
    fs.writeFileSync(file, fs.readFileSync(file).fill(0, 100_000, 200_000));
    assert.match(await help(), /Make one more site/);
  }
});

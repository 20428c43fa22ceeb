import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { it } from "node:test";
import { lacksHistory, RELEASES } from "../../testing/repositories.ts";
import { emptyFolder, HOME, write } from "../../testing/scratch.ts";
import { bringCorrections } from "./corrections.ts";

const released = (name) =>
  execFileSync("git", ["show", `${RELEASES["0.2.0"]}:${name}`], { cwd: HOME, encoding: "utf8" });

it(
  "renews a file that is as it came, and names a changed one that has a correction",
  { skip: lacksHistory },
  () => {
    const root = write(emptyFolder(), {
      "pnpm-workspace.yaml": released("scripts/starter/blank/pnpm-workspace.yaml").replaceAll("\n", "\r\n"),
      "tsconfig.json": `// Mine.\n${released("tsconfig.json")}`,
      ".nojekyll": "Mine, and the same in each release.",
    });
    const plan = { write: new Map(), notes: [], manifest: {} };
    bringCorrections(root, plan);
    assert.match(plan.write.get("pnpm-workspace.yaml"), /allowBuilds/);
    assert.ok(plan.write.has(".yarnrc.yml"), "A new file is added.");
    for (const name of ["tsconfig.json", ".nojekyll", "README.md"]) assert.ok(!plan.write.has(name), name);
    assert.match(plan.notes.join(), /corrections.*\n {2}tsconfig\.json$/);
  },
);

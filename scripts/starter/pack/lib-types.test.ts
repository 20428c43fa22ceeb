// The package's types are kept in git, because an install from git has no TypeScript to write them with.
import assert from "node:assert/strict";
import path from "node:path";
import { it } from "node:test";
import { format, resolveConfig } from "prettier";
import { replaceFolder } from "../../base/writes/replace-folder.ts";
import { declarationsOf } from "../../library/declarations.ts";
import { HOME, read, snapshot } from "../../testing/scratch.ts";

const TYPES = path.join(HOME, "src/lib/types");
const HEADING =
  "// oxlint-disable -- TypeScript has written this. See scripts/starter/pack/lib-types.test.ts.\n";

it("src/lib/types is what TypeScript writes for src/lib; UPDATE=1 renews it", async () => {
  const options = { ...(await resolveConfig(`${TYPES}/a.ts`, { editorconfig: true })), parser: "typescript" };
  const fresh = new Map();
  for (const { types, default: source } of Object.values(JSON.parse(read(HOME, "package.json")).exports)) {
    if (!types) continue;
    for (const [name, text] of declarationsOf(HOME, path.join(HOME, source), path.basename(types)))
      fresh.set(name, await format(HEADING + text, options));
  }
  if (process.env.UPDATE) await replaceFolder(TYPES, fresh);
  const asBytes = [...fresh].map(([name, text]) => [name, Buffer.from(text).toString("latin1")]);
  assert.deepEqual(snapshot(TYPES), Object.fromEntries(asBytes));
});

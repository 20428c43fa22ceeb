import assert from "node:assert/strict";
import path from "node:path";
import { it } from "node:test";
import { relative } from "../base/paths.ts";
import { project } from "../testing/scratch.ts";
import { filesNamedIn } from "./named-files.ts";

const root = project({ "images/a-1.png": "", "images/b.png": "" });
const named = (code) =>
  filesNamedIn(code, path.join(root, "index.html"), { folder: root, url: "/" }).map(({ file }) =>
    relative(root, file),
  );

it("finds the files that a computed path may mean", () => {
  for (const code of [
    `"images/a-" + n`,
    `'images/a-'+n`,
    "`images/a-${n}.png`",
    `"url(images/a-" + n + ".png)"`,
  ])
    assert.deepEqual([...new Set(named(code))], ["images/a-1.png"], code);
  assert.deepEqual(named(`"images/a-"`), []);
});

import assert from "node:assert/strict";
import path from "node:path";
import { it } from "node:test";
import { relative } from "../base/paths.ts";
import { ModuleRecord } from "../js/record.ts";
import { project } from "../testing/scratch.ts";
import { filesNamedIn, withoutComments } from "./named-files.ts";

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

it("passes over a file that only a comment names", () => {
  const record = new ModuleRecord(`/* "images/a-1.png" */ show("images/b.png"); // "images/a-1.png"`);
  assert.deepEqual(named(withoutComments(record)), ["images/b.png"]);
});

import assert from "node:assert/strict";
import { it } from "node:test";
import { relative } from "../base/paths.ts";
import { emptyFolder, write } from "../testing/scratch.ts";
import { workspacesOf } from "./workspaces.ts";

const FOLDERS = [
  "apps/web",
  "packages/app",
  "packages/lib-a",
  "packages/lib-a/node_modules/x",
  "packages/ui/deep",
];
const root = write(emptyFolder(), Object.fromEntries(FOLDERS.map((name) => [`${name}/package.json`, {}])));
const found = (workspaces) =>
  workspacesOf({ root, manifest: { workspaces } }).map((each) => relative(root, each));

it("reads the patterns of package.json", () => {
  for (const [workspaces, expected] of [
    [["packages/*"], ["packages/app", "packages/lib-a"]],
    [["packages/lib-*"], ["packages/lib-a"]],
    [
      ["packages/**", "!packages/app"],
      ["packages/lib-a", "packages/ui/deep"],
    ],
    [["./apps/web/", "absent/*"], ["apps/web"]],
    [{ packages: ["{apps,packages}/{web,app}"] }, ["apps/web", "packages/app"]],
    [undefined, []],
  ])
    assert.deepEqual(found(workspaces), expected);
});

it("reads pnpm's list in any form of YAML", () => {
  for (const [text, expected] of [
    ["packages:\r\n# Ours.\r\n- 'apps/*' # The site.\r\nother:\r\n- packages/*\r\n", ["apps/web"]],
    ['packages: ["apps/*"]', ["apps/web"]],
    ["# No packages yet.\n", []],
  ]) {
    write(root, { "pnpm-workspace.yaml": text });
    assert.deepEqual(found(), expected);
  }
  write(root, { "pnpm-workspace.yaml": "packages: [" });
  assert.throws(found, /pnpm-workspace\.yaml is not valid YAML/);
});

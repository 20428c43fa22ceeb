import assert from "node:assert/strict";
import fs from "node:fs";
import { it } from "node:test";
import { project, write } from "../testing/scratch.ts";
import { addMissingPeers, missingPeers, PEERS_SETTING } from "./peers.js";

it("finds the peers that are required and absent", () => {
  const packages = {
    "": { devDependencies: { tool: "1" }, peerDependencies: { host: "1" } },
    "node_modules/preact": {},
    "node_modules/@a/router": {
      peerDependencies: { preact: "10", renderer: ">=6", extra: "1" },
      peerDependenciesMeta: { extra: { optional: true } },
    },
    "node_modules/tool": { dev: true, peerDependencies: { engine: "2" } },
    "node_modules/part-of-tool": { dev: true, peerDependencies: { other: "1" } },
  };
  assert.deepEqual(missingPeers(packages), [
    { name: "renderer", range: ">=6", by: "@a/router", isDev: false },
    { name: "engine", range: "2", by: "tool", isDev: true },
  ]);
});

it("reads .npmrc and the lockfile again only after a change", (t) => {
  const root = project({ ".npmrc": PEERS_SETTING, "package-lock.json": { packages: {} } });
  const { mock } = t.mock.method(fs, "readFileSync");
  const readsOfProject = () => {
    mock.resetCalls();
    assert.deepEqual(addMissingPeers(root), []);
    return mock.calls.filter((call) => `${call.arguments[0]}`.startsWith(root)).length;
  };
  assert.deepEqual([readsOfProject(), readsOfProject()], [2, 0]);
  write(root, { "package-lock.json": { packages: { "": {} } } });
  assert.deepEqual([readsOfProject(), readsOfProject()], [2, 0]);
});

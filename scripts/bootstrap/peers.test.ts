import assert from "node:assert/strict";
import { it } from "node:test";
import { missingPeers } from "./peers.js";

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

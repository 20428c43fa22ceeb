import assert from "node:assert/strict";
import { it } from "node:test";
import { PEERS_SETTING } from "../../bootstrap/peers.js";
import { emptyFolder, write } from "../../testing/scratch.ts";
import { relaxPeers } from "./peers.ts";

const LOCKED = {
  chart: { version: "4.1.0", dependencies: { colours: "1" } },
  colours: { version: "1.0.0" },
  plugin: {
    version: "1.0.0",
    dependencies: { helper: "1" },
    peerDependencies: { chart: "4", preact: "10", extra: "1" },
  },
  helper: { version: "1.0.0", peerDependencies: { deep: "2" } },
  deep: { version: "2.0.0" },
  preact: { version: "11.0.0" },
};

function relaxed(npmrc) {
  const packages = Object.fromEntries(
    Object.entries(LOCKED).map(([name, entry]) => [`node_modules/${name}`, entry]),
  );
  const root = write(emptyFolder(), { "package-lock.json": { packages }, ".npmrc": npmrc });
  const manifest = {
    dependencies: { plugin: "1", preact: "11" },
    overrides: { preact: "$preact", mine: "1" },
  };
  const files = new Map();
  relaxPeers(root, manifest, files);
  return { ...manifest, npmrc: files.get(".npmrc") };
}

it("swaps the override for the setting, and lists the peers that npm had installed", () => {
  assert.deepEqual(relaxed("fund=false"), {
    dependencies: { chart: "^4.1.0", deep: "^2.0.0", plugin: "1", preact: "11" },
    overrides: { mine: "1" },
    npmrc: `fund=false\n${PEERS_SETTING}`,
  });
});

it("keeps the override for a project that has turned the setting off", () => {
  const { overrides, npmrc } = relaxed("legacy-peer-deps=false\n");
  assert.deepEqual([overrides.preact, npmrc], ["$preact", undefined]);
});

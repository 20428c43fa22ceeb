// Many packages run on Preact 11 but name Preact 10 as their peer, and npm refuses them. An override would let them in,
// but would also replace the private Preact 10 of others. So a project tells npm to leave peers alone, and Bivy adds
// those that are missing.
import fs from "node:fs";
import path from "node:path";
import { readCached, writeCached } from "./cache.js";
import { readJson, runNpm } from "./npm.js";

/** For a project's .npmrc. */
export const PEERS_SETTING =
  "# Lets in packages that name an older Preact as their peer. Bivy installs peers that are missing.\nlegacy-peer-deps=true\n";

/** In the cache, the state of the two files in which nothing was last found missing. */
const CHECKED = "peers-checked";

/** Lists them in package.json and the lockfile, and gives their names. A peer may have peers of its own. */
export function addMissingPeers(root) {
  const [npmrc, lockfile] = [".npmrc", "package-lock.json"].map((name) => path.join(root, name));
  const stats = [npmrc, lockfile].map((file) => fs.statSync(file, { throwIfNoEntry: false }));
  if (stats.includes(undefined)) return [];
  const stamp = stats.map(({ ino, size, ctimeMs }) => `${ino}:${size}:${ctimeMs}`).join();
  if (`${readCached(CHECKED)}` === stamp) return [];

  const tried = [];
  const hasSetting = fs.readFileSync(npmrc, "utf8").replaceAll("\r\n", "\n").includes(PEERS_SETTING);
  while (hasSetting) {
    const missing = missingPeers(readJson(root, "package-lock.json")?.packages ?? {});
    const { name, range, by, isDev } = missing.find((peer) => !tried.includes(peer.name)) ?? {};
    if (!name) break;
    tried.push(name);
    console.error(`Adding ${name} to package.json, as ${by} needs it as its peer…`);
    const flags = ["--package-lock-only", "--ignore-scripts", isDev ? "--save-dev" : "--save-prod"];
    runNpm(["install", ...flags, `${name}@${range}`], root, { isQuiet: true });
    // npm has noted it in its record of node_modules too, and would take it for installed.
    fs.rmSync(path.join(root, "node_modules/.package-lock.json"), { force: true });
  }
  if (tried.length === 0) writeCached(CHECKED, stamp);
  return tried;
}

/** The peers that the app's packages and the project's own tools require, and that a lockfile's `packages` lack. */
export function missingPeers(packages) {
  const places = Object.keys(packages).filter((place) => place.includes("node_modules/"));
  const nameAt = (place) => place.slice(place.lastIndexOf("node_modules/") + "node_modules/".length);
  const present = new Set(places.map(nameAt));
  return places.flatMap((place) => {
    const { dev = false, optional, peerDependencies = {}, peerDependenciesMeta = {} } = packages[place];
    const by = nameAt(place);
    if (optional || (dev && !packages[""]?.devDependencies?.[by])) return [];
    return Object.entries(peerDependencies)
      .filter(([name]) => !present.has(name) && !peerDependenciesMeta[name]?.optional)
      .map(([name, range]) => ({ name, range, by, isDev: dev }));
  });
}

// Many packages run on Preact 11 but name Preact 10 as their peer, and npm refuses them. An override would let them in,
// but would also replace the private Preact 10 of others. So a project tells npm to leave peers alone, and Bivy adds
// those that are missing.

/** For a project's .npmrc. */
export const PEERS_SETTING =
  "# Lets in packages that name an older Preact as their peer. Bivy installs peers that are missing.\nlegacy-peer-deps=true\n";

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

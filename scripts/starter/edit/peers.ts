// Moves a project from the override for Preact to the setting that bootstrap/peers.js explains.
import fs from "node:fs";
import path from "node:path";
import { type Files, isFile } from "../../base/files.ts";
import { PEERS_SETTING } from "../../bootstrap/peers.js";
import { peersOnlyIn } from "./lockfile.ts";
import { addPackage, type AppManifest, packagesIn } from "./manifest.ts";

/** The override of Bivy 0.2.0, and of a clone. */
export const overridesPreact = ({ overrides }: AppManifest): boolean => overrides?.preact === "$preact";

/** The peers that npm has installed by itself are listed, so that they keep their versions. */
export function relaxPeers(root: string, manifest: AppManifest, write: Files): void {
  const file = path.join(root, ".npmrc");
  const text = isFile(file) ? fs.readFileSync(file, "utf8") : "";
  if (/^\s*legacy-peer-deps\s*=\s*false/m.test(text)) return;
  if (overridesPreact(manifest)) {
    delete manifest.overrides!.preact;
    if (Object.keys(manifest.overrides!).length === 0) delete manifest.overrides;
  }
  if (/^\s*legacy-peer-deps\b/m.test(text)) return;

  const added = `${/[^\n]$/.test(text) ? "\n" : ""}${PEERS_SETTING}`;
  write.set(".npmrc", text + (text.includes("\r\n") ? added.replaceAll("\n", "\r\n") : added));
  for (const list of ["dependencies", "devDependencies"] as const) {
    const names = Object.keys(manifest[list] ?? {}).filter((name) => name !== "bivy");
    for (const [name, version] of peersOnlyIn(root, names))
      if (!(name in packagesIn(manifest))) addPackage(manifest, list, name, `^${version}`);
  }
}

// Makes the tarball of the package: for a project to hold, and for `npm pack`.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { isFile, writeFiles } from "../../base/files.ts";
import { Problem } from "../../base/problem.ts";
import { runNpm } from "../../bootstrap/npm.js";
import { type BivysManifest, packageFiles } from "./package-files.ts";

/** Where a project holds its copy of Bivy. Its scripts/bivy.js reads the stamp from this name. */
export const HELD_COPY: RegExp = /^scripts\/bivy-(.*)-\w{8}\.tgz$/;

export interface Packed {
  manifest: BivysManifest;
  /** Its path in a project. */
  name: string;
  tarball(): Buffer;
}

export async function pack(): Promise<Packed> {
  const { files, manifest } = await packageFiles();
  const { version, stamp } = manifest;

  function tarball(): Buffer {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), "bivy-pack-"));
    try {
      writeFiles(folder, files);
      if (!runNpm(["pack", "--ignore-scripts", "--pack-destination=."], folder, { isQuiet: true }))
        throw new Problem("Could not pack Bivy.", "Check that npm is installed and runs: npm --version");
      return fs.readFileSync(path.join(folder, `bivy-${version}.tgz`));
    } finally {
      fs.rmSync(folder, { recursive: true, force: true });
    }
  }
  return { manifest, name: `scripts/bivy-${version}-${stamp}.tgz`, tarball };
}

/**
 * Runs after `npm pack`, and swaps the tarball that it wrote for the compiled one. It cannot run before: npm fails to
 * install globally from git any package that has a `prepack` or `prepare` script.
 */
export async function compileTarball(): Promise<void> {
  const { INIT_CWD = ".", npm_config_pack_destination: folder = ".", npm_config_dry_run } = process.env;
  const { manifest, tarball } = await pack();
  const file = path.resolve(INIT_CWD, folder, `bivy-${manifest.version}.tgz`);
  if (npm_config_dry_run !== "true" && isFile(file)) fs.writeFileSync(file, tarball());
}

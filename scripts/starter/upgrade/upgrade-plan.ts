// What an upgrade is going to do, and how that is put to the user.
import fs from "node:fs";
import path from "node:path";
import { type Files, hasContent } from "../../base/files.ts";
import type { Changes } from "../../base/writes/transaction.ts";
import type { Manifest } from "../../project/project.ts";
import { type AppManifest, packagesIn } from "../edit/manifest.ts";
import { blankFiles } from "../template.ts";

export const LAUNCHER = "scripts/bivy.js";

export interface UpgradePlan extends Required<Changes> {
  /** The package.json to come. */
  manifest: AppManifest;
  /** What is kept that the user might expect to go, and why. */
  notes: string[];
}

/** The launcher must be replaced even if the user has changed it, so theirs moves aside. */
export function replaceLauncher(root: string, plan: UpgradePlan, isAsMade: boolean): void {
  const [file, launcher] = [path.join(root, LAUNCHER), blankFiles().get(LAUNCHER)!];
  if (hasContent(file, launcher)) return;
  plan.write.set(LAUNCHER, launcher);
  if (isAsMade) return;
  let aside = "scripts/bivy.changed.js";
  for (let n = 2; fs.existsSync(path.join(root, aside)); n++) aside = `scripts/bivy.changed-${n}.js`;
  plan.write.set(aside, fs.readFileSync(file));
  plan.notes.push(`You have changed ${LAUNCHER}, which must be replaced. Your version is kept as ${aside}.`);
}

/** A new launcher runs the packed copy that package.json names. Written after both, it can undo a run that was killed. */
export function putLauncherLast(write: Files): void {
  const launcher = write.get(LAUNCHER);
  if (launcher && write.delete(LAUNCHER)) write.set(LAUNCHER, launcher);
}

export function describePlan({ write, remove, manifest, notes }: UpgradePlan, before: Manifest): string {
  const gone = (from: object = {}, to: object = {}): string[] =>
    Object.keys(from).filter((name) => !(name in to));
  const lines = Object.entries({
    write: [...write.keys()].sort(),
    remove: byFolder(remove),
    install: gone(packagesIn(manifest), packagesIn(before)),
    uninstall: gone(packagesIn(before), packagesIn(manifest)),
    "drop the npm scripts": gone(before.scripts, manifest.scripts),
  }).flatMap(([verb, names]) => (names.length > 0 ? `  ${verb} ${names.join(", ")}` : []));
  return [lines.join("\n"), ...notes].join("\n\n");
}

/** "LICENSE", "17 files in docs/". */
export function byFolder(names: string[]): string[] {
  const topOf = (name: string): string => name.replace(/\/.*/, "/");
  return [...new Set(names.map(topOf))].flatMap((top) => {
    const inside = names.filter((name) => topOf(name) === top);
    return inside.length > 3 ? `${inside.length} files in ${top}` : inside;
  });
}

// A project of Bivy 0.1.0 holds the tool's sources and manual. This plans to take out those, and nothing of the user's.
import fs from "node:fs";
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { isFile } from "../../base/files.ts";
import { lockedWith } from "../edit/lockfile.ts";
import { addPackage, appNameFor, dropPackage, packagesIn } from "../edit/manifest.ts";
import { usageWithout } from "../edit/usage.ts";
import { filesOf } from "../edit/work-tree.ts";
import { APP_PACKAGES, APP_TOOLS, blankFiles } from "../template.ts";
import { fingerprintOf } from "./corrections.ts";
import RELEASE from "./release-0.1.0.json" with { type: "json" };
import { LAUNCHER, replaceLauncher, type UpgradePlan } from "./upgrade-plan.ts";

/** Of each file, the fingerprints that it had in a clone and in a blank project. */
const RELEASED: Record<string, string> = RELEASE.files;
const PNPM_SETTINGS = "pnpm-workspace.yaml";
/** These speak of the copied tool or run its tests. If the user has not made them their own, they are renewed. */
const RENEWED = ["README.md", ".ci/run", ".github/workflows/ci.yml", PNPM_SETTINGS];
const SCRIPTS_CONFIG = "scripts/tsconfig.json";

export function removeCopiedTool(root: string, plan: UpgradePlan): void {
  const isAsMade = (name: string): boolean =>
    isFile(path.join(root, name)) &&
    RELEASED[name]!.includes(fingerprintOf(fs.readFileSync(path.join(root, name))));
  replaceLauncher(root, plan, isAsMade(LAUNCHER));
  for (const name of RENEWED) {
    const isNew = name === PNPM_SETTINGS && !fs.existsSync(path.join(root, name));
    if (isNew || isAsMade(name)) plan.write.set(name, blankFiles().get(name)!);
  }
  leavePackage(root, plan, isAsMade("LICENSE"));

  const files = filesOf(root);
  const copied = files.filter(
    (name) => Object.hasOwn(RELEASED, name) && ![...RENEWED, LAUNCHER].includes(name),
  );
  const usage = usageWithout(root, files, new Set([...copied, LAUNCHER]), plan.manifest);
  const changed = copied.filter((name) => name !== "LICENSE" && !isAsMade(name) && name !== SCRIPTS_CONFIG);
  const used = copied.filter((name) => usage.files.has(name) && isAsMade(name));
  plan.remove.push(...copied.filter((name) => isAsMade(name) && !used.includes(name)));

  const hasOwnScripts = files.some(
    (name) => /^(scripts|bench)\/.*(?<!\.test)\.ts$/.test(name) && !copied.includes(name),
  );
  if (hasOwnScripts && plan.remove.includes(SCRIPTS_CONFIG)) keepScriptsConfig(root, plan, changed);
  if (copied.includes(SCRIPTS_CONFIG) && !plan.remove.includes(SCRIPTS_CONFIG))
    usage.packages.add("@types/node");
  if (copied.includes(SCRIPTS_CONFIG) && !isAsMade(SCRIPTS_CONFIG)) changed.push(SCRIPTS_CONFIG);

  const note = (names: string[], text: string): unknown =>
    names.length > 0 && plan.notes.push(`${text}\n  ${names.join("\n  ")}`);
  note(
    changed,
    "You have changed these files of Bivy's, so they stay. The new Bivy does not have your changes:",
  );
  note(used, "These files of Bivy's stay, because yours use them:");
  note(
    dropToolPackages(root, plan, usage.packages),
    "These packages stay, because you have chosen their versions:",
  );
}

/** A project with the demo had the package's own fields and scripts. */
function leavePackage(root: string, { manifest }: UpgradePlan, hasBivysLicence: boolean): void {
  const { license, ...fields } = RELEASE.fields;
  for (const [field, value] of Object.entries({ ...fields, ...(hasBivysLicence && { license }) }))
    if (isDeepStrictEqual(manifest[field], value)) delete manifest[field];
  for (const [name, line] of Object.entries(RELEASE.scripts))
    if (manifest.scripts?.[name] === line) delete manifest.scripts[name];
  // A clone that was used as it came.
  if (manifest.name === "bivy") Object.assign(manifest, { name: appNameFor(root), private: true });
}

/** It goes on checking the user's own scripts, but not changed files of the tool, whose imports are gone. */
function keepScriptsConfig(root: string, plan: UpgradePlan, changed: string[]): void {
  plan.remove = plan.remove.filter((name) => name !== SCRIPTS_CONFIG);
  const orphans = changed
    .filter((name) => name.endsWith(".ts"))
    .map((name) => path.posix.relative("scripts", name));
  if (orphans.length === 0) return;
  const lines = orphans.map((name) => `,\n    ${JSON.stringify(name)}`).join("");
  const excluded = `"exclude": [\n    "**/*.test.ts",\n    "testing",\n    // Left from Bivy 0.1.0:${lines.slice(1)}\n  ]`;
  const text = fs.readFileSync(path.join(root, SCRIPTS_CONFIG), "utf8");
  plan.write.set(SCRIPTS_CONFIG, text.replace(/"exclude": \[.*\]/, excluded));
}

/** Gives the unused ones that it leaves all the same. */
function dropToolPackages(root: string, { manifest }: UpgradePlan, used: Set<string>): string[] {
  const listed = packagesIn(manifest);
  const needed = new Set([...APP_PACKAGES, ...APP_TOOLS, ...used]);
  const unused = Object.entries(RELEASE.packages).filter(([name]) => name in listed && !needed.has(name));
  for (const [name, spec] of unused) if (listed[name] === spec) dropPackage(manifest, name);
  const left = packagesIn(manifest);

  // The user may import a package that was there only because one of the tool's had brought it along.
  const staying = lockedWith(
    root,
    [...Object.keys(manifest.dependencies ?? {}), ...used].filter((name) => name in left),
  );
  for (const [name, version] of lockedWith(
    root,
    Object.keys(listed).filter((each) => !(each in left)),
  ))
    if (used.has(name) && !(name in left) && !staying.has(name))
      addPackage(manifest, "dependencies", name, version);
  return unused.map(([name]) => name).filter((name) => name in left);
}

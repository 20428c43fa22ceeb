// The files that set up a project's tools came from Bivy. An upgrade renews those that are still as they came.
import fs from "node:fs";
import path from "node:path";
import { bufferOf, type Content, type Files, isFile, isFolder, shortHash } from "../../base/files.ts";
import { packageOf } from "../../base/paths.ts";
import { specifiersWithTypes } from "../../js/specifiers-with-types.ts";
import { packagesIn } from "../edit/manifest.ts";
import { templateFiles, TEST_TYPES } from "../template.ts";
import RELEASED from "./released-setup.json" with { type: "json" };
import { LAUNCHER, type UpgradePlan } from "./upgrade-plan.ts";

/** It is the same whatever git or an editor has done to the line ends. */
export const fingerprintOf = (content: Content): string =>
  shortHash([bufferOf(content).toString("latin1").replaceAll("\r\n", "\n")]);

/** The app is its owner's. The launcher and the settings of npm and Prettier are upgraded even where they were changed. */
const OTHERS = new RegExp(
  `^(src/.*(?<!\\.d\\.ts)$|styles/|index\\.html$|\\.npmrc$|\\.prettierrc\\.json$|${LAUNCHER}$)`,
);

/** Tests that were written with no type checker must not start to fail it. */
const setupFiles = (manifest: UpgradePlan["manifest"]): Files =>
  new Map(
    [
      ...templateFiles(
        true,
        TEST_TYPES.every((name) => name in packagesIn(manifest)),
      ),
    ].filter(([name]) => !OTHERS.test(name)),
  );

export function bringCorrections(
  root: string,
  plan: Pick<UpgradePlan, "write" | "notes" | "manifest">,
): void {
  const left: string[] = [];
  for (const [name, content] of setupFiles(plan.manifest)) {
    if (plan.write.has(name)) continue;
    const [file, wanted] = [path.join(root, name), fingerprintOf(content)];
    /** Its fingerprints in earlier releases, the latest last. */
    const earlier: string[] = (RELEASED as Record<string, string[]>)[name] ?? [];
    const found = isFile(file) ? fingerprintOf(fs.readFileSync(file)) : undefined;
    if (found === wanted || !fits(name, content, root, plan.manifest)) continue;
    // One that an earlier release made, and that is gone, was not wanted.
    if (found ? earlier.includes(found) : earlier.length === 0) plan.write.set(name, content);
    else if (found && earlier.at(-1) !== wanted) left.push(name);
  }
  if (left.length > 0)
    plan.notes.push(
      `You have changed these files, so they lack this version's corrections. Compare them with a new project's:\n  ${left.join("\n  ")}`,
    );
}

/** Declarations need their folder, and the packages that they are about. */
const fits = (name: string, content: Content, root: string, manifest: UpgradePlan["manifest"]): boolean =>
  !name.endsWith(".d.ts") ||
  (isFolder(path.join(root, path.dirname(name))) &&
    specifiersWithTypes(name, `${content}`).every(
      ({ specifier }) => packageOf(specifier) in packagesIn(manifest),
    ));

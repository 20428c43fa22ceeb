// The project's own "imports" under a mode. The resolver would hand that condition on to any package that they name.
import fs from "node:fs";
import path from "node:path";
import { isFile } from "../../base/files.ts";
import { fileOfUrl, isBare, isCode, isInside } from "../../base/paths.ts";
import { filesMatching } from "../../base/patterns.ts";
import { readModule } from "../../js/record.ts";
import { type Project, readManifest } from "../../project/project.ts";

const ALWAYS = ["browser", "module", "import"];

/** What a "#name" stands for, and the folder to resolve that from. Nothing if no target has one of the conditions. */
export function ownImportTarget(
  { root, manifest }: Project,
  specifier: string,
  importer: string,
  conditions: string[],
): [target: string | false, folder: string] | undefined {
  let folder = path.dirname(importer);
  while (folder !== root && isInside(root, folder) && !isFile(path.join(folder, "package.json")))
    folder = path.dirname(folder);
  if (!isInside(root, folder)) return;
  const { imports = {} } = folder === root ? manifest : readManifest(path.join(folder, "package.json"));

  const [match] = Object.keys(imports)
    .map((key) => ({ key, parts: key.split("*") as [before: string, after?: string] }))
    .filter(({ key, parts: [before, after] }) =>
      after === undefined
        ? key === specifier
        : specifier.length >= key.length && specifier.startsWith(before) && specifier.endsWith(after),
    )
    // As in Node, an exact key wins, and then the longest start.
    .sort(
      (a, b) =>
        a.parts.length - b.parts.length ||
        b.parts[0].length - a.parts[0].length ||
        b.key.length - a.key.length,
    );
  const target = match && targetUnder([...conditions, ...ALWAYS], imports[match.key]);
  if (target === undefined) return;
  const [before, after = ""] = match!.parts;
  const middle = specifier.slice(before.length, specifier.length - after.length);
  return [target && target.replaceAll("*", () => middle), folder];
}

/** False for `null`, which says that there is no such module. */
function targetUnder(conditions: string[], target: unknown): string | false | undefined {
  if (typeof target === "string") return target;
  if (!target) return false;
  for (const [condition, inner] of Object.entries(target)) {
    const isMet = Array.isArray(target) || condition === "default" || conditions.includes(condition);
    const found = isMet ? targetUnder(conditions, inner) : undefined;
    if (found !== undefined) return found;
  }
}

/** The files that "imports" names for other modes than the project's, with all that those import by path. */
export function filesOfOtherModes({ root, manifest, mode = "production", web }: Project): Set<string> {
  const targetsIn = (target: unknown): string[] =>
    typeof target === "string" ? [target] : Object.values(target ?? {}).flatMap(targetsIn);
  const entries = Object.values(manifest.imports ?? {});
  const chosen = entries.map(
    (entry) => targetUnder([mode, ...ALWAYS], entry) ?? targetUnder(["production", ...ALWAYS], entry),
  );
  const others = entries.flatMap(targetsIn).filter((target) => !isBare(target) && !chosen.includes(target));
  const files = new Set(
    others
      .map((target) => path.join(root, target))
      .flatMap((place) => (place.includes("*") ? filesMatching(place) : place))
      .filter((file) => isCode(file) || file.endsWith(".json")),
  );
  // A Set's loop also visits what is added on the way.
  for (const file of files) {
    const imports =
      isCode(file) && isFile(file) ? readModule(file, fs.readFileSync(file, "utf8")).imports : [];
    for (const { specifier } of imports)
      if (!isBare(specifier)) files.add(fileOfUrl(specifier, file, web) ?? file);
  }
  return files;
}

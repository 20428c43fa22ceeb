// The rules of the "host" setting, for a site with no build. They lie in the web root, among the user's own files.
import fs from "node:fs";
import path from "node:path";
import { hasContent, isFile, isFolder, listFiles } from "../../base/files.ts";
import { relative } from "../../base/paths.ts";
import { writeOutput } from "../../base/writes/transaction.ts";
import { isGeneratedRules, markedAsGenerated, RULE_FILES } from "../../hosts/generated.ts";
import { policyHeaders } from "../../hosts/policy-headers.ts";
import { isVendored } from "../../pages/import-map.ts";
import { type Page, servedName } from "../../pages/page.ts";
import type { Project } from "../../project/project.ts";
import type { Scan } from "../../project/scan.ts";
import { outOfDate } from "./out-of-date.ts";

/** Call this once vendor/ and the pages are written. It never touches a file of the user's own, and gives warnings. */
export async function updateHostRules(
  project: Project,
  scans: Scan[],
  onlyChecks?: boolean,
): Promise<Set<string>> {
  const { root, web } = project;
  const warnings = new Set<string>();
  const index = scans.find(({ page }) => !page.isFragment && servedName(page) === "index.html")?.page;
  const rules = index ? await rulesFor(project, index, warnings) : {};
  const changes = { write: new Map<string, Buffer>(), remove: [] as string[] };
  for (const name of RULE_FILES) {
    const file = path.join(web.folder, name);
    const wanted = rules[name] && Buffer.from(markedAsGenerated(name, rules[name]), index!.encoding);
    if (isFile(file) && !isGeneratedRules(file)) {
      if (wanted)
        warnings.add(
          `${relative(root, file)} is your own, so it does not get the rules of the "host" setting.\nIf you deploy with no build, rename it, run copy-deps, and merge the two.`,
        );
    } else if (!wanted) changes.remove.push(...[file].filter(isFile));
    else if (!hasContent(file, wanted)) changes.write.set(file, wanted);
  }
  const stale = [...changes.write.keys(), ...changes.remove].map((file) => relative(root, file));
  if (stale.length > 0 && onlyChecks) throw outOfDate(stale);
  if (stale.length > 0) await writeOutput(web.folder, (transaction) => transaction.apply(changes));
  return warnings;
}

async function rulesFor(
  { root, web, vendor, settings }: Project,
  index: Page,
  warnings: Set<string>,
): Promise<Record<string, string>> {
  const { host, base, csp, routes } = settings;
  if (!host) return {};
  const { hostFiles, sendsHeaders } = await import("../../hosts/hosts.ts");
  // Only IIS must be told of every kind of file.
  const folder = host === "iis" ? web.folder : vendor;
  const files = (isFolder(folder) ? listFiles(folder) : [])
    .filter((file) => !relative(root, file).startsWith("dist/"))
    .map((file) => relative(web.folder, file))
    .filter((name) => !RULE_FILES.includes(name));
  const rules = hostFiles(host, {
    isUnbuilt: true,
    base,
    page: fs.readFileSync(index.file, index.encoding),
    files,
    hashed: files.filter(isVendored),
    headers: sendsHeaders(host) ? policyHeaders(csp, [], warnings) : {},
  });
  // With hash routes, the page's URLs lead nowhere from another path.
  if (routes !== "path") delete rules["404.html"];
  return rules;
}

// What a migration says: what changes, and what is left for a person.
import type { Finding } from "../advice/finding.ts";
import { errorsIn, warningsIn } from "../advice/messages.ts";
import { relative } from "../base/paths.ts";
import type { Changes } from "../base/writes/transaction.ts";
import { Context } from "../formats/context.ts";
import { describeMissing } from "../formats/resolve/missing.ts";
import { loadProject } from "../project/project.ts";
import { type AppManifest, packagesIn } from "../starter/edit/manifest.ts";
import { byFolder } from "../starter/upgrade/upgrade-plan.ts";
import type { Draft } from "./draft.ts";
import type { MigrationPlan } from "./plan.ts";

export function describeChanges(
  draft: Draft,
  { write, remove }: Required<Pick<Changes, "write" | "remove">>,
  before: AppManifest,
): string {
  const [from, to] = [draft.moves.keys(), draft.moves.values()].map(
    (files) => new Set([...files].map((file) => relative(draft.root, file))),
  );
  const written = [...write.keys()].filter((name) => !to!.has(name)).sort();
  const [old, now] = [packagesIn(before), packagesIn(draft.manifest)];
  const lines = Object.entries({
    rewrite: byFolder(written.filter((name) => draft.names.has(name))),
    add: byFolder(written.filter((name) => !draft.names.has(name))),
    "move beside the page": byFolder([...from!]),
    remove: remove.filter((name) => !from!.has(name)),
    install: Object.keys(now).flatMap((name) =>
      now[name] === old[name] ? [] : name === "bivy" ? name : `${name}@${now[name]}`,
    ),
    uninstall: Object.keys(old).filter((name) => !(name in now)),
  });
  return lines
    .flatMap(([verb, names]) => (names.length > 0 ? `  ${verb} ${names.join(", ")}` : []))
    .join("\n");
}

/** With `isInstalled`, the project is on disk as planned, and its imports of packages are tried too. */
export function describeLeft({ draft, left, scans }: MigrationPlan, isInstalled: boolean): string {
  const findings = [...left, ...(isInstalled ? missingPackages(draft, scans) : [])].map((each) =>
    inFinalText(draft, each),
  );
  const sections = Object.entries({
    "The app cannot start until you mend these": errorsIn(findings, draft.root),
    "Left for you to look at": warningsIn(findings, draft.root),
  });
  return sections
    .flatMap(([title, messages]) =>
      messages.length > 0 ? [`${title}:`, ...messages.map((text) => text.replace(/^/gm, "  "))] : [],
    )
    .map((part) => `\n\n${part}`)
    .join("");
}

function missingPackages({ root }: Draft, scans: MigrationPlan["scans"]): Finding[] {
  const { project, resolver } = new Context(loadProject(root));
  return scans
    .flatMap(({ requests }) => requests)
    .flatMap(({ kind, specifier, isPattern, forJsx, importer, start }): Finding | [] => {
      const found =
        kind === "resolve" || isPattern || forJsx === "optional"
          ? undefined
          : resolver.resolve(specifier, importer.file);
      if (found?.kind !== "missing") return [];
      const lines = (at: string): string[] => describeMissing(project, found, at).split("\n");
      const remedy = lines("").slice(1).join("\n");
      return {
        rule: `missing ${specifier}`,
        isError: true,
        source: importer,
        offset: start,
        what: (at) => lines(at)[0]!,
        remedy,
      };
    });
}

/** A note of an early pass is moved to where its line is now. No fix is offered, as all have been tried. */
function inFinalText(draft: Draft, given: Finding): Finding {
  const finding = { ...given, fix: undefined };
  const { source, offset } = finding;
  const code = finding.rule === "glob-listed" ? draft.read(source.file) : source.code;
  const lineStart = source.code.lastIndexOf("\n", offset) + 1;
  const now = code === source.code ? -1 : code.indexOf(source.code.slice(lineStart, offset), lineStart);
  return now < 0 ? finding : { ...finding, source: { file: source.file, code }, offset: now };
}

export function nextSteps({ scripts = {} }: AppManifest, installer?: string): string {
  return [
    ...(installer ? [`${installer} install`] : []),
    scripts["copy-deps"]?.endsWith(" copy-deps") ? "npm run copy-deps" : "npx bivy copy-deps",
    /bivy(\.js)? serve/.test(scripts.start ?? "") ? "npm start" : "npx bivy serve",
  ]
    .map((step) => `  ${step}`)
    .join("\n");
}

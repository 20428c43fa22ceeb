// A file that has another package built in does not share that package's state with the page. Nothing fails, but
// hooks, signals or plugins then do nothing, so it is worth a warning.
import { isCode, relative } from "../../base/paths.ts";
import type { Inputs } from "../../formats/resolve/inputs.ts";
import { dependsOn, labelOf } from "../../formats/resolve/packages.ts";
import { staticClosure } from "../write/link.ts";
import type { PackageGraph } from "./graph.ts";
import type { Entry } from "./vendored-package.ts";

/** The share of a package's fingerprint that a copy has, even of another version, and that no other code has. */
const LEAST_LIKENESS = 0.3;
const SMALLEST_FINGERPRINT = 40;
const EVERYDAY_MEMBERS = new Set(
  [Array.prototype, String.prototype, Function.prototype, Object.prototype, Object, Math]
    .flatMap((common) => Object.getOwnPropertyNames(common))
    .map((name) => `.${name}`),
);

export function privateCopies(inputs: Inputs, { imports }: PackageGraph): string[] {
  const imported = [...imports].flatMap(([{ specifier, as }, entry]) =>
    entry && as === "import" && isCode(entry.file) ? { specifier, entry } : [],
  );
  const byEntry = new Map(imported.map(({ specifier, entry }) => [entry, specifier]));
  return [...byEntry].flatMap(([host, specifier]) => {
    const { manifest, folder } = host.owner.pkg;
    // Only a package that the host's manifest or path names is worth comparing.
    const related = [
      ...dependsOn(manifest),
      ...Object.keys(manifest.devDependencies ?? {}),
      ...relative(folder, host.file).split(/[/.]/),
    ];
    const isLinked = (name: string): boolean =>
      staticClosure(host).some(({ owner }) => owner.pkg.name === name);
    const guests = [...byEntry.keys()].filter((guest) => {
      const { name } = guest.owner.pkg;
      return related.includes(name) && !isLinked(name) && containsCopy(inputs, host, guest);
    });
    return guests.map(({ owner: { pkg } }) => {
      const remedy = `If the two must work together, import a file of ${host.owner.pkg.name} that imports ${pkg.name} by name: docs/troubleshooting.md#hooks-or-signals-do-nothing`;
      return `"${specifier}" has its own copy of ${pkg.name} built in, which shares no state with your ${labelOf(pkg)}.\n${remedy}`;
    });
  });
}

function containsCopy(inputs: Inputs, host: Entry, guest: Entry): boolean {
  const { name } = guest.owner.pkg;
  inputs.exists(guest.file);
  return inputs.derive(`copy of ${guest.file} ${inputs.stamps[guest.file]}`, host.file, ({ code }) => {
    // Bundlers leave the paths of their inputs in comments.
    if (
      new RegExp(`^\\s*(//|/\\*).*node_modules/${name.replaceAll(".", "\\.")}/\\S+\\.[cm]?js\\b`, "m").test(
        code,
      )
    )
      return true;
    const [theirs, ours] = [fingerprintOf(inputs.text(guest.file)), fingerprintOf(code)];
    const shared = [...theirs].filter((pair) => ours.has(pair));
    return theirs.size >= SMALLEST_FINGERPRINT && shared.length >= theirs.size * LEAST_LIKENESS;
  });
}

/** The pairs of members that are read one after the other. A minifier changes neither their names nor their order. */
function fingerprintOf(code: string): Set<string> {
  const members = code.match(/\.[a-zA-Z_$][\w$]+/g) ?? [];
  const distinctive = members.filter((member) => !EVERYDAY_MEMBERS.has(member));
  return new Set(distinctive.slice(1).map((member, index) => distinctive[index] + member));
}

import fs from "node:fs";
import path from "node:path";
import { isFile } from "../../base/files.ts";
import { HOME } from "../../base/paths.ts";
import { readManifest } from "../../project/project.ts";
import { Inputs } from "./inputs.ts";
import { labelOf, type Package, PACKAGE_FOLDER } from "./packages.ts";

const LICENCE_FILE = /^(\w+[-_.])?((un)?licen[cs]e|copying|notice)\b(?!.*\.[cm]?js$)/i;
const README_SECTION =
  /^(?:#+ *|(?=.*\r?\n[=-]{3}))(?:the )?(?:\w+ )?(?:licen[cs]e|copyright)\b[^]*?(?=^#+ (?!.*licen[cs]e)|(?![^]))/im;

/** A package's licence and notice files by name. With none, what its README or else its package.json says. */
export function licencesOf(
  { folder, manifest }: Package,
  inputs: Inputs = new Inputs(),
): Map<string, string> {
  const names = inputs.exists(folder) ? fs.readdirSync(folder).sort() : [];
  const read = (pattern: RegExp): [string, string][] =>
    names
      .filter((name) => pattern.test(name) && isFile(path.join(folder, name)))
      .map((name) => [name, inputs.text(path.join(folder, name))]);
  const files = read(LICENCE_FILE);
  if (files.length > 0) return new Map(files);
  const section = README_SECTION.exec(read(/^readme\b/i)[0]?.[1] ?? "")?.[0];
  const text =
    section ??
    (manifest.license && `Its package.json gives the licence as ${JSON.stringify(manifest.license)}.`);
  return new Map(text ? [["LICENSE", `${`${text}`.trim()}\n`]] : []);
}

/** One text with the licences of all the packages. */
export function licenceText(packages: Iterable<Package>): string {
  const sections = [...packages].map((pkg) => {
    const texts = [...licencesOf(pkg).values()].map((text) => text.trim());
    const { license = "not stated" } = pkg.manifest;
    const name = typeof license === "string" ? license : JSON.stringify(license);
    return [`${labelOf(pkg)}\nLicence: ${name}`, ...texts].join("\n\n");
  });
  return `${[...new Set(sections)].sort().join(`\n\n${"-".repeat(80)}\n\n`)}\n`;
}

/** The same for one of Bivy's own bundles, from the files that went into it. */
export function licenceTextOfInputs(files: string[]): string {
  const folders = new Set(files.flatMap((file) => PACKAGE_FOLDER.exec(file)?.[1] ?? []));
  const packages = [...folders]
    .filter((folder) => folder !== HOME && fs.existsSync(folder))
    .map((folder) => {
      const manifest = readManifest(path.join(folder, "package.json"));
      return { folder, manifest, name: manifest.name!, version: manifest.version! };
    });
  return licenceText(packages);
}

import fs from "node:fs";
import path from "node:path";
import { isFile } from "../project/files.ts";
import { labelOf, type Package } from "./packages.ts";

/** The licence and notice files at the top of a package. */
export function licenceFiles({ folder }: Package): string[] {
  const names = fs
    .readdirSync(folder)
    .filter((name) => /^([\w]+[-_.])?((un)?licen[cs]e|copying|notice)\b(?!.*\.[cm]?js$)/i.test(name));
  return names
    .map((name) => path.join(folder, name))
    .filter(isFile)
    .sort();
}

/** One text with the licences of all the packages. */
export function licenceText(packages: Iterable<Package>): string {
  const sections = [...packages].map((pkg) => {
    const texts = licenceFiles(pkg).map((file) => fs.readFileSync(file, "utf8").trim());
    const { license = "not stated" } = pkg.manifest;
    const name = typeof license === "string" ? license : JSON.stringify(license);
    return [`${labelOf(pkg)}\nLicence: ${name}`, ...texts].join("\n\n");
  });
  return `${[...new Set(sections)].sort().join(`\n\n${"-".repeat(80)}\n\n`)}\n`;
}

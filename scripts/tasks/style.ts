import path from "node:path";
import { relative } from "../base/paths.ts";
import { FRAGMENT_ASSETS } from "../pages/fragments.ts";
import { loadProject } from "../project/project.ts";
import { runTool } from "./tools.ts";

/** Patterns for what Bivy writes. Formatting it would break the hashes by which browsers check it. */
function written(): string[] {
  const { root, web, vendor, settings } = loadProject(".");
  const inWebRoot = [
    path.join(vendor, "*@*/**"),
    path.join(web.folder, FRAGMENT_ASSETS, "**"),
    path.join(web.folder, "index.html"),
  ];
  const named = [...settings.pages, ...Object.keys(settings.fragments)];
  return [...inWebRoot, ...named].map((place) => relative(root, path.resolve(root, place)));
}

const runPrettier = (...flags: string[]): boolean =>
  runTool("prettier", [...flags, ".", ...written().map((pattern) => `!${pattern}`)]);

export function lint(): void {
  runTool("oxlint", ["--deny-warnings", ...written().map((pattern) => `--ignore-pattern=${pattern}`)]);
  if (!runPrettier("--check")) console.error("To mend the formatting: npm run format");
}

export function format(): void {
  runPrettier("--write", "--log-level=warn");
}

import { createRequire } from "node:module";
import path from "node:path";
import { toolFolder } from "../base/installed.ts";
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

/** Prettier takes an html`…` template for HTML, and would break its lines at spaces that htm then drops. */
const runPrettier = (...flags: string[]): boolean =>
  runTool("prettier", [
    ...flags,
    "--embedded-language-formatting=off",
    ".",
    ...written().map((pattern) => `!${pattern}`),
  ]);

/** An editor runs Prettier with the project's configuration alone. */
async function warnOfEditors(): Promise<void> {
  const { dependencies, devDependencies } = loadProject(".").manifest;
  if (!dependencies?.htm && !devDependencies?.htm) return;
  const prettier: typeof import("prettier") = createRequire(
    path.join(toolFolder("prettier"), "package.json"),
  )("prettier");
  // Prettier has said so if it cannot read the configuration.
  const options = await prettier.resolveConfig(path.resolve("src/main.ts")).catch(() => undefined);
  if (options === undefined || options?.embeddedLanguageFormatting === "off") return;
  const file = await prettier.resolveConfigFile(path.resolve("src/main.ts"));
  console.warn(
    `Warning: An editor that runs Prettier on save can delete spaces from your templates.\nSet "embeddedLanguageFormatting": "off" in ${file ? relative(".", file) : ".prettierrc.json"}.`,
  );
}

export async function lint(): Promise<void> {
  runTool("oxlint", ["--deny-warnings", ...written().map((pattern) => `--ignore-pattern=${pattern}`)]);
  if (!runPrettier("--check")) console.error("To mend the formatting: npm run format");
  await warnOfEditors();
}

export async function format(): Promise<void> {
  runPrettier("--write", "--log-level=warn");
  await warnOfEditors();
}

import path from "node:path";
import type { BuildFailure, Message } from "esbuild";
import { relative } from "../../base/paths.ts";
import { Problem, throwAll } from "../../base/problem.ts";
import { remedyForAliased } from "../resolve/missing.ts";
import type { Resolving } from "../resolve/resolver.ts";

type Tools = Pick<Resolving, "project" | "packages" | "resolver">;

/** Stands in a plugin's message for the file and line, which only esbuild knows. */
export const HERE = "{here}";

/** Turns a failure of esbuild, run in `folder`, into a Problem. */
export async function explain<T>(tools: Tools, folder: string, building: Promise<T>): Promise<T> {
  try {
    return await building;
  } catch (error) {
    const { errors = [] } = error as Partial<BuildFailure>;
    const bug = errors.find(({ detail }) => detail instanceof Error && !(detail instanceof Problem));
    if (!bug) throwAll(errors.map((message) => describe(tools, folder, message)));
    throw bug?.detail ?? error;
  }
}

export function describe(
  tools: Tools,
  folder: string,
  { text, location, detail, pluginName }: Message,
): string {
  if (detail instanceof Problem) return detail.message;
  const file =
    location &&
    path.resolve(folder, location.file.replace(/^bivy:[\w-]+:|\?script$|(?<=\.[cm][jt]s)\.js$/g, ""));
  const where = file ? `${relative(tools.project.root, file)}:${location.line}` : "package.json";
  if (pluginName) return text.replace(HERE, () => where);
  const isPackage = file && tools.packages.ownerOf(file)?.folder.includes("node_modules");
  const remedy = isPackage
    ? 'Import another of the package\'s files, or correct its detection with the "format" or "alias" setting: docs/dependencies.md#errors'
    : "Correct it, and try again.";
  const exporter = /^No matching export in "(.*)" for import/.exec(text)?.[1];
  const ofAlias =
    isPackage &&
    exporter &&
    remedyForAliased(tools, path.resolve(folder, exporter), tools.packages.ownerOf(file)!.manifest);
  return `${text}, at ${where}.\n${ofAlias || remedy}`;
}

import fs from "node:fs";
import path from "node:path";
import { isFile } from "../base/files.ts";
import { tinyglobby, yaml } from "../base/on-demand.cjs";
import { Problem } from "../base/problem.ts";
import type { Project } from "./project.ts";

/** The folders of a project's workspaces. */
export function workspacesOf({
  root,
  manifest: { workspaces },
}: Pick<Project, "root" | "manifest">): string[] {
  const patterns = Array.isArray(workspaces) ? workspaces : (workspaces?.packages ?? pnpmWorkspaces(root));
  if (patterns.length === 0) return [];
  const manifests = tinyglobby().globSync(
    patterns.map((pattern) => `${pattern}`.replaceAll("\\", "/").replace(/\/*$/, "/package.json")),
    { cwd: root, ignore: ["**/node_modules/**"], expandDirectories: false },
  );
  return manifests.map((file) => path.resolve(root, file, "..")).sort();
}

function pnpmWorkspaces(root: string): string[] {
  const file = path.join(root, "pnpm-workspace.yaml");
  const text = isFile(file) ? fs.readFileSync(file, "utf8") : "";
  if (!text.includes("packages")) return [];
  try {
    const [settings] = yaml().loadAll(text) as ({ packages?: unknown } | null)[];
    return Array.isArray(settings?.packages) ? settings.packages : [];
  } catch (error) {
    throw new Problem(
      `${path.relative(".", file)} is not valid YAML: ${(error as Error).message}`,
      "Correct it, and try again.",
    );
  }
}

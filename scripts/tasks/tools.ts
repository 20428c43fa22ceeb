import { spawnSync } from "node:child_process";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { toolFolder } from "../base/installed.ts";
import { HOME } from "../base/paths.ts";
import { readManifest } from "../project/project.ts";

/** The flags with which Node can import .ts files. */
const WITH_TYPESCRIPT: string[] = [
  "--import",
  pathToFileURL(path.join(HOME, "scripts/bootstrap/register.js")).href,
];

/** Runs Node with its output on the terminal. If that fails, so does this process in the end. */
function runNode(args: string[]): boolean {
  const hasPassed = spawnSync(process.execPath, args, { stdio: "inherit" }).status === 0;
  if (!hasPassed) process.exitCode = 1;
  return hasPassed;
}

export function runTypeScript(args: string[]): void {
  runNode([...WITH_TYPESCRIPT, ...args]);
}

/** Runs an installed package's command with no shell, and so the same on every system. */
export function runTool(name: string, args: string[]): boolean {
  const folder = toolFolder(name);
  const { bin } = readManifest(path.join(folder, "package.json"));
  return runNode([path.join(folder, typeof bin === "string" ? bin : Object.values(bin!)[0]!), ...args]);
}

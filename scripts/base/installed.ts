// Finds installed packages with no resolver, and installs a tool that the first install has left out.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { HOST_PROJECT, installIfLeftOut } from "../bootstrap/install.js";
import { HOME } from "./paths.ts";
import { Problem } from "./problem.ts";

/** The folder that a package's name means in `root`. Unlike `require.resolve`, it forgets that one was missing. */
export function installedFolder(name: string, root: string): string | undefined {
  const places = createRequire(path.join(root, "package.json")).resolve.paths(name) ?? [];
  return places
    .map((place) => path.join(place, name))
    .find((folder) => fs.existsSync(path.join(folder, "package.json")));
}

const tried = new Set<string>();

/** What `locate` gives, if need be after installing the tool `name`, for `root` or else for Bivy. That is tried once. */
export function locateOrInstall<T>(name: string, root: string, locate: () => T | undefined): T | undefined {
  if (tried.has(name)) return locate();
  for (const project of new Set([root, HOST_PROJECT])) {
    const found = locate();
    if (found) return found;
    tried.add(name);
    installIfLeftOut(project, name, "which this command needs");
  }
  return locate();
}

/** The folder of one of a project's tools. If it has none, Bivy's own will do. */
export function toolFolder(name: string, root: string = process.cwd()): string {
  const folder = locateOrInstall(
    name,
    root,
    () => installedFolder(name, root) ?? installedFolder(name, HOME),
  );
  if (folder) return fs.realpathSync(folder);
  throw new Problem(
    `This needs ${name}, which is not installed in ${root}.`,
    `Install it: npm install --save-dev ${name}`,
  );
}

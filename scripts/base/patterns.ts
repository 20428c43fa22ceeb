// Paths with computed parts, each of which stands as `*`.
import { isFolder, listFiles } from "./files.ts";
import { escapeRegExp } from "./text.ts";

/** A test for the paths that a pattern such as "/app/pages/*.ts" covers. */
export function matcher(pattern: string): RegExp {
  const parts = pattern.split("*").map(escapeRegExp);
  return new RegExp(`^${parts.join(".*")}$`);
}

/** The folder before a pattern's first computed part, with its closing slash. */
export function folderOfPattern(pattern: string): string {
  return pattern.replace(/[^\\/]*\*[^]*/, "");
}

/** The project's files that a pattern covers, but for tests and types. */
export function filesMatching(pattern: string): string[] {
  const folder = folderOfPattern(pattern);
  const files = isFolder(folder) ? listFiles(folder) : [];
  const covered = matcher(pattern);
  return files.filter((file) => covered.test(file) && !/\.(test|d)\.[jt]sx?$/.test(file));
}

// Results of earlier runs. They hold paths of this machine, so they live beside Bivy's packages and not in vendor/.
import fs from "node:fs";
import path from "node:path";
import { stampOf } from "../formats/inputs.ts";
import { listFiles, shortHash } from "../project/files.ts";
import { HOME } from "../project/paths.ts";

const fileFor = (name: string): string => path.join(HOME, "node_modules/.cache/bivy", `${name}.json`);

/** Changes whenever Bivy itself or its tools do. */
export function toolStamp(): string {
  const sources = ["browser", "deps", "formats", "project"].flatMap((folder) =>
    listFiles(path.join(HOME, "scripts", folder)),
  );
  const tools = ["esbuild", "sucrase", "oxc-resolver"].map((name) =>
    path.join(HOME, "node_modules", name, "package.json"),
  );
  return shortHash([...sources, ...tools].map(stampOf));
}

export function readCache<T>(name: string, key: string): T | undefined {
  try {
    const stored = JSON.parse(fs.readFileSync(fileFor(name), "utf8"));
    return stored.key === key ? stored.value : undefined;
  } catch {
    return undefined; // Absent or cut short: either way, the work is done again.
  }
}

export function writeCache<T>(name: string, key: string, value: T): T {
  try {
    fs.mkdirSync(path.dirname(fileFor(name)), { recursive: true });
    fs.writeFileSync(fileFor(name), JSON.stringify({ key, value }));
  } catch {
    // A read-only install only runs slower.
  }
  return value;
}

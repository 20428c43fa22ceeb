// The folder where Bivy keeps what it can work out again.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

const folder = fileURLToPath(new URL("../../node_modules/.cache/bivy", import.meta.url));

export const cacheFile = (name) => path.join(folder, name);

export function readCached(name) {
  return fs.existsSync(cacheFile(name)) ? fs.readFileSync(cacheFile(name)) : undefined;
}

/** The file arrives by renaming, so another run never sees half of it. */
export function writeCached(name, content) {
  try {
    const draft = cacheFile(`${name}.${process.pid}`);
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(draft, content);
    fs.renameSync(draft, cacheFile(name));
  } catch {
    // A read-only install only runs slower.
  }
}

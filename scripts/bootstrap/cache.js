// What Bivy can work out again: kept from earlier runs, or worked out when the package was packed.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

const folder = fileURLToPath(new URL("../../node_modules/.cache/bivy", import.meta.url));
const packed = fileURLToPath(new URL("../../compiled", import.meta.url));

const readIfThere = (file) => (fs.existsSync(file) ? fs.readFileSync(file) : undefined);

export const cacheFile = (name) => path.join(folder, name);
export const readCached = (name) => readIfThere(cacheFile(name));

/** A clone has none of these. scripts/starter/pack/package-files.ts makes them. */
export const packedFile = (name) => path.join(packed, name);
export const readPacked = (name) => readIfThere(packedFile(name));

/** The file arrives by renaming, so another run never sees half of it. */
export function writeCached(name, ...parts) {
  try {
    const draft = cacheFile(`${name}.${process.pid}`);
    fs.mkdirSync(folder, { recursive: true });
    const handle = fs.openSync(draft, "w");
    try {
      for (const part of parts) fs.writeFileSync(handle, part);
    } finally {
      fs.closeSync(handle);
    }
    fs.renameSync(draft, cacheFile(name));
  } catch {
    // A read-only install only runs slower.
  }
}

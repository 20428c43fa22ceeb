// What Bivy can work out again: kept from earlier runs, or worked out when the package was packed.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { crc32 } from "node:zlib";

const folder = fileURLToPath(new URL("../../node_modules/.cache/bivy", import.meta.url));
const packed = fileURLToPath(new URL("../../compiled", import.meta.url));

export const cacheFile = (name) => path.join(folder, name);

/** A clone has none of these. scripts/starter/pack/package-files.ts makes them. */
export const packedFile = (name) => path.join(packed, name);
export const readPacked = (name) =>
  fs.existsSync(packedFile(name)) ? fs.readFileSync(packedFile(name)) : undefined;

/**
 * A crash can leave a file of the right size full of zeros, so each ends in a checksum. That is a comment, as some of
 * them are scripts.
 */
const trailerFor = (parts) =>
  `\n//${parts
    .reduce((sum, part) => (part.length > 0 ? crc32(part, sum) : sum), 0)
    .toString(16)
    .padStart(8, "0")}`;
const TRAILER_SIZE = 11;

/** Nothing, if the file is absent or damaged. */
export function readCached(name) {
  try {
    const stored = fs.readFileSync(cacheFile(name));
    const content = stored.subarray(0, -TRAILER_SIZE);
    return `${stored.subarray(-TRAILER_SIZE)}` === trailerFor([content]) ? content : undefined;
  } catch {
    return undefined;
  }
}

/** The file arrives by renaming, so another run never sees half of it. */
export function writeCached(name, ...parts) {
  const draft = cacheFile(`${name}.${process.pid}`);
  try {
    fs.mkdirSync(folder, { recursive: true });
    const handle = fs.openSync(draft, "w");
    try {
      for (const part of [...parts, trailerFor(parts)]) fs.writeFileSync(handle, part);
    } finally {
      fs.closeSync(handle);
    }
    fs.renameSync(draft, cacheFile(name));
  } catch {
    // A read-only install or a full disk only runs slower.
    fs.rm(draft, () => {});
  }
}

import { Unzip, UnzipInflate, unzipSync, ZipPassThrough } from "fflate";
import { checkSize, LIMITS } from "../limits.ts";
import { ReadError } from "../read-error.ts";
import { pause } from "./source.ts";

/** Deflate shrinks by a thousand at most, so no step unpacks more than about 16 MB. */
const STEP_BYTES = 16_384;

const isXml = (name: string): boolean => /\.xml(\.rels)?$/.test(name);

/**
 * A workbook's XML files by name. The workbook library would unpack without a limit or checksums,
 * and in workers that a strict Content-Security-Policy forbids.
 */
export async function unpack(bytes: Uint8Array, signal?: AbortSignal): Promise<Map<string, Blob>> {
  const sizes = new Map<string, number>();
  unzipSync(bytes, { filter: ({ name, originalSize }) => !sizes.set(name, isXml(name) ? originalSize : 0) });
  if (!sizes.has("xl/workbook.xml")) {
    throw new ReadError("This archive is no Excel workbook. Unpack it, or save the sheet as .xlsx or CSV.");
  }
  let bytesLeft = [...sizes.values()].reduce((sum, size) => sum + size);
  checkSize(bytesLeft, LIMITS.workbookBytes, "Save the sheet as CSV.", "Unpacked, the workbook");

  const checksums = checksumsOf(bytes);
  const files = new Map<string, Blob>();
  const reader = new Unzip((file) => {
    if (!isXml(file.name)) return;
    // This stream is fflate's only way to a checksum.
    const copy = new ZipPassThrough(file.name);
    const chunks: BlobPart[] = [];
    copy.ondata = (_, chunk) => chunks.push(chunk as BlobPart);
    file.ondata = (error, chunk, isLast) => {
      if (error) throw error;
      if ((bytesLeft -= chunk.length) < 0) throw new Error("It unpacks to more than it says.");
      copy.push(chunk, isLast);
      if (isLast && !checksums.has(copy.crc)) throw new Error("A checksum is wrong.");
      if (isLast) files.set(file.name, new Blob(chunks));
    };
    file.start();
  });
  reader.register(UnzipInflate);
  for (let at = 0; at < bytes.length; at += STEP_BYTES) {
    reader.push(bytes.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= bytes.length);
    await pause();
    signal?.throwIfAborted();
  }
  if (bytesLeft) throw new Error("A part is missing.");
  return files;
}

/** The CRC-32 values in the directory at an archive's end, which fflate passes over. */
function checksumsOf(bytes: Uint8Array): Set<number> {
  const view = new DataView(bytes.buffer);
  const checksums = new Set<number>();
  for (let at = Math.max(0, bytes.length - 2e6); at < bytes.length - 20; at++) {
    if (view.getUint32(at) === 0x504b0102) checksums.add(view.getInt32(at + 16, true));
  }
  return checksums;
}

import { isAscii, isUtf8 } from "node:buffer";
import { Problem } from "./problem.ts";

/** With a byte-order mark, or with the zeros that its first letters have. */
export const isUtf16 = (bytes: Buffer): boolean => hasUtf16Mark(bytes) || bytes.subarray(0, 2).includes(0);

const hasUtf16Mark = ([first, second]: Buffer): boolean =>
  (first === 0xff && second === 0xfe) || (first === 0xfe && second === 0xff);

export function refuseUtf16(bytes: Buffer, name: string): void {
  if (isUtf16(bytes)) throw new Problem(`${name} is saved as UTF-16.`, "Save it as UTF-8.");
}

/** A file's text, in whichever encoding it seems to be, and without a byte-order mark. */
export function decode(bytes: Buffer): string {
  // Latin-1 is the quicker way to read plain ASCII, and stands in for any legacy encoding.
  if (isAscii(bytes)) return bytes.toString("latin1");
  if (isUtf8(bytes)) return bytes.toString().replace(/^\ufeff/, "");
  if (!hasUtf16Mark(bytes)) return bytes.toString("latin1");
  return new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-16be").decode(bytes);
}

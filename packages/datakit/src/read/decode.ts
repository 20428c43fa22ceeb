import { LIMITS } from "../limits.ts";
import { ReadError } from "../read-error.ts";
import type { ReadOptions } from "../table.ts";
import { decoderFor } from "./encoding.ts";
import { pause, type Piece } from "./source.ts";

/** Each load has a cost of its own, so loads are large. Pieces are small, so that none holds up the page. */
const LOAD_BYTES = 4 * 1024 * 1024;
const PIECE_BYTES = 256 * 1024;

/** The file's text in pieces, with "\n" for every kind of line end. A piece may end within a line. */
export async function* decode(file: Blob, { encoding, signal }: ReadOptions): AsyncGenerator<Piece> {
  let decoder;
  let read = 0;
  let endedInReturn = false;
  for await (const bytes of bytesOf(file)) {
    signal?.throwIfAborted();
    read += bytes.length;
    decoder ??= decoderFor(bytes, encoding);
    let text = decoder(bytes, read === file.size);
    if (endedInReturn && text[0] === "\n") text = text.slice(1);
    endedInReturn = text.endsWith("\r");
    yield { text: text.replace(/\r\n?/g, "\n"), progress: read / file.size };
  }
}

async function* bytesOf(file: Blob): AsyncGenerator<Uint8Array> {
  // The next load runs while this one is parsed, and may never be awaited: so it must not reject.
  const load = (start: number): Promise<ArrayBuffer | undefined> =>
    file
      .slice(start, start + LOAD_BYTES)
      .arrayBuffer()
      .catch(() => undefined);

  for (let start = 0, loading = load(0); start < file.size; start += LOAD_BYTES) {
    const buffer = await loading;
    if (!buffer)
      throw new ReadError("It is a folder, or a file that has changed or moved. Choose the file again.");
    loading = load(start + LOAD_BYTES);
    for (let at = 0; at < buffer.byteLength; at += PIECE_BYTES) {
      if (at) await pause();
      yield new Uint8Array(buffer).subarray(at, at + PIECE_BYTES);
    }
  }
}

/** Cuts the pieces anew, so that each ends with a line end. */
export async function* wholeLines(pieces: AsyncIterable<Piece>): AsyncGenerator<Piece> {
  let rest = "";
  for await (const piece of pieces) {
    const text = piece.progress === 1 ? `${piece.text}\n` : piece.text;
    const end = text.lastIndexOf("\n") + 1;
    if (end) yield { text: rest + text.slice(0, end), progress: piece.progress };
    rest = end ? text.slice(end) : rest + text;
    if (rest.length > LIMITS.lineLength) {
      throw new ReadError(
        "A line runs on for millions of characters. Export a table with a row on each line.",
      );
    }
  }
}

import { LIMITS } from "../limits.ts";
import { ReadError } from "../read-error.ts";
import type { ReadOptions } from "../table.ts";
import { decoderFor } from "./encoding.ts";
import type { Piece } from "./source.ts";

/** Small enough that no piece holds up the page. */
const PIECE_BYTES = 256 * 1024;

/** The file's text in pieces, with "\n" for every kind of line end. A piece may end within a line. */
export async function* decode(file: Blob, { encoding, signal }: ReadOptions): AsyncGenerator<Piece> {
  // The next piece loads while this one is parsed, and may never be awaited: so it must not reject.
  const load = (start: number): Promise<ArrayBuffer | undefined> =>
    file
      .slice(start, start + PIECE_BYTES)
      .arrayBuffer()
      .catch(() => undefined);

  let loading = load(0);
  let decoder;
  let endedInReturn = false;
  for (let end = PIECE_BYTES, isLast = false; !isLast; end += PIECE_BYTES) {
    const buffer = await loading;
    signal?.throwIfAborted();
    if (!buffer)
      throw new ReadError("It is a folder, or a file that has changed or moved. Choose the file again.");
    isLast = end >= file.size;
    if (!isLast) loading = load(end);

    const bytes = new Uint8Array(buffer);
    decoder ??= decoderFor(bytes, encoding);
    let text = decoder(bytes, isLast);
    if (endedInReturn && text[0] === "\n") text = text.slice(1);
    endedInReturn = text.endsWith("\r");
    yield { text: text.replace(/\r\n?/g, "\n"), progress: isLast ? 1 : end / file.size };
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

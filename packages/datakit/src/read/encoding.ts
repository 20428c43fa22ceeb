import { ReadError } from "../read-error.ts";

type Decoder = (bytes: Uint8Array, isLast: boolean) => string;

/** Files that people take for tables, by their first bytes in hex. */
const NOT_TEXT: [string, string][] = [
  [
    "d0cf11e0",
    "This Excel workbook is encrypted, or an old .xls. Save it as .xlsx or CSV, without a password.",
  ],
  ["25504446", "This is a PDF document. Export the data as CSV or JSON."],
  ["1f8b", "This file is compressed with gzip. Unpack it first."],
];

const CODE_PAGES = {
  "windows-1252": "Western",
  "windows-1250": "Central European",
  "windows-1251": "Cyrillic",
  "windows-1253": "Greek",
  "windows-1255": "Hebrew",
  "windows-1256": "Arabic",
  gbk: "Simplified Chinese",
  big5: "Traditional Chinese",
  shift_jis: "Japanese",
  "euc-kr": "Korean",
};

/** Chooses how to decode a file from its first bytes. */
export function decoderFor(head: Uint8Array, chosen?: string): Decoder {
  const start = Array.from(head.subarray(0, 4), (byte) => byte.toString(16).padStart(2, "0")).join("");
  const refusal = NOT_TEXT.find(([signature]) => start.startsWith(signature));
  if (refusal) throw new ReadError(refusal[1]);
  if (/^(fffe0000|0000feff)/.test(start)) throw new ReadError("The text is in UTF-32. Save it as UTF-8.");

  // Without a byte-order mark, UTF-16 shows in the zero that goes with each Latin letter.
  const utf16 = /^(fffe|(?!00)..00(?!00)..00)/.test(start)
    ? "le"
    : /^(feff|00(?!00)..00(?!00))/.test(start) && "be";
  const sample = head.subarray(0, 1024);
  const isControl = (byte: number): boolean => byte > 0 && byte < 9;
  // An uncompressed picture may be all letters after its header, which has small numbers padded with zeros.
  const header = head.subarray(0, 32);
  const hasBinaryHeader = header.some(isControl) && header.filter((byte) => !byte).length > 3;
  if (!utf16 && (hasBinaryHeader || sample.filter(isControl).length > sample.length / 100)) {
    throw new ReadError("This is not a text file. Choose a CSV, Excel or JSON file.");
  }
  const label = utf16 ? `utf-16${utf16}` : chosen;
  if (!label) return utf8OrWestern();
  const decoder = new TextDecoder(label);
  return (bytes, isLast) => decoder.decode(bytes, { stream: !isLast });
}

/** Decides word by word, because a file that was edited on two systems has both. */
function utf8OrWestern(): Decoder {
  const utf8 = new TextDecoder();
  const western = new TextDecoder("windows-1252");
  let held = new Uint8Array();

  return (next, isLast) => {
    const all = new Uint8Array(held.length + next.length);
    all.set(held);
    all.set(next, held.length);
    // Cut after an ASCII byte, so that no letter is split.
    const end = isLast ? all.length : all.findLastIndex((byte) => byte < 0x80) + 1 || all.length;
    const bytes = all.subarray(0, end);
    held = all.slice(end);

    const text = utf8.decode(bytes);
    if (!text.includes("\uFFFD")) return text;
    // Windows-1252 has a character for each byte, so offsets in its text are offsets in the bytes.
    return western.decode(bytes).replace(/[\u0080-\uFFFF]{2,}/g, (run, offset: number) => {
      const asUtf8 = utf8.decode(bytes.subarray(offset, offset + run.length));
      if (!asUtf8.includes("\uFFFD") || run.includes("ï¿½")) return asUtf8;
      // Western words do not have this many accented letters in a row.
      if (run.length > 3 && new Set(run).size > 2)
        throw whichCodePage(bytes.subarray(offset, offset + run.length));
      return run;
    });
  };
}

function whichCodePage(word: Uint8Array): ReadError {
  const choices = Object.entries(CODE_PAGES).map(([encoding, name]) => ({
    label: `${new TextDecoder(encoding).decode(word.subarray(0, 16))} (${name})`,
    options: { encoding },
  }));
  return new ReadError(
    "The text is not UTF-8, and does not name its encoding. Which of these reads right?",
    choices,
  );
}

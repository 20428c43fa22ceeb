import type { EndTag, Hole, Reporter, Tag, Template, Text, Token } from "./template.ts";

type Mode = "text" | "comment" | "name" | "attributes" | "value" | "end";

/**
 * Splits a template exactly as htm does, but keeps positions and complains where htm would drop something.
 * A test holds the two to the same result.
 */
export function tokenize({ chunks }: Template, complain: Reporter): Token[] {
  const tokens: Token[] = [];
  let mode = "text" as Mode;
  let buffer = "";
  let offsets: number[] = [];
  let quote: { mark: string; at: number } | undefined;
  let tag!: Tag;
  let endTag: EndTag | undefined;
  let parts: (Text | Hole)[] = [];
  /** Where an empty value would be typed. */
  let valueAt = 0;

  function take(at: number): Text {
    const taken: Text = { kind: "text", text: buffer, offsets, at: offsets[0] ?? at };
    [buffer, offsets] = ["", []];
    return taken;
  }

  /** Ends the word or text being read, at a delimiter or at a `${…}`. */
  function commit(at: number, hole?: Hole): void {
    const word = take(at);
    if (mode === "name" || mode === "attributes" || mode === "value") tag.end = at;
    if (mode === "text") {
      const text = trimLineBreaks(word);
      if (text.text) tokens.push(text);
      if (hole) tokens.push(hole);
    } else if (mode === "name" && (hole || word.text)) {
      if (hole && word.text) {
        complain(at, `htm drops "${word.text}" from this tag's name.`, "Put the whole name in the ${…}.");
      }
      tag.name = hole ?? word.text;
      mode = "attributes";
    } else if (mode === "attributes" && hole) {
      if (word.text === "...") tag.attributes.push({ kind: "spread", hole, at });
      else complain(at, "htm ignores this ${…}.", "Write name=${value}, or ...${props} to spread.");
    } else if (mode === "attributes" && word.text) {
      tag.attributes.push({ kind: "named", name: word.text, parts: [], at: word.at });
    } else if (mode === "value") {
      if (word.text) parts.push(word);
      else if (!hole && parts.length === 0) parts.push({ ...word, at: valueAt });
      if (hole) parts.push(hole);
    } else if (mode === "end" && endTag) {
      endTag.name ||= hole ?? word.text;
    }
  }

  function startTag(at: number): void {
    tag = { kind: "tag", name: "", attributes: [], children: [], isClosed: false, at, end: at + 1 };
    tokens.push(tag);
    mode = "name";
  }

  const complainOfNoEnd = (): void =>
    complain(tag.at, 'This tag has no ">".', 'Finish it, or write ${"<"} for a less-than sign.');

  function abandonTag(): void {
    tag.isClosed = tag.isUnfinished = true;
    mode = "text";
  }

  function startValue(at: number): void {
    const name = take(at);
    if (mode === "value" && parts.length === 0) {
      tag.attributes.pop();
      complain(at, 'htm drops the attribute before this "=".', "Quote its value, and put a space after it.");
    } else if (!name.text) {
      complain(at, 'This "=" has no name right before it.', "Write name=value, with no spaces.");
    }
    parts = [];
    valueAt = at + 1;
    if (name.text) tag.attributes.push({ kind: "named", name: name.text, parts, at: name.at });
    mode = "value";
  }

  function readSlash(at: number): void {
    commit(at);
    endTag = mode === "name" ? { kind: "end", name: "", at: tag.at } : undefined;
    if (endTag) tokens.splice(-1, 1, endTag);
    else tag.isClosed = true;
    mode = "end";
  }

  function read(char: string, next: string | undefined, at: number): void {
    const keep = () => {
      buffer += char;
      offsets.push(at);
    };
    if (mode === "text") {
      if (char !== "<") return keep();
      commit(at);
      startTag(at);
      if (!next || !/[\s\d=]/.test(next)) return;
      complain(at, 'htm takes this "<" for the start of a tag.', 'For a less-than sign, write ${"<"}.');
      abandonTag();
    } else if (mode === "comment") {
      if (char !== ">" || !buffer.endsWith("--")) return keep();
      take(at);
      mode = "text";
    } else if (quote) {
      if (char === quote.mark) quote = undefined;
      else keep();
    } else if (char === '"' || char === "'") {
      quote = { mark: char, at };
      valueAt = at + 1;
    } else if (char === "<" && (mode === "name" || mode === "attributes")) {
      // htm would take it for part of a name. More likely, the tag before it is half typed.
      commit(at);
      complainOfNoEnd();
      abandonTag();
      startTag(at);
    } else if (char === ">") {
      commit(at);
      mode = "text";
    } else if (mode === "end") {
      if (!/[\s/]/.test(char)) keep();
    } else if (char === "=") {
      startValue(at);
    } else if (char === "/" && (mode !== "value" || next === ">")) {
      readSlash(at);
    } else if (" \t\n\r".includes(char)) {
      commit(at);
      mode = "attributes";
    } else {
      keep();
      if (mode !== "name" || buffer !== "!--") return;
      tokens.pop();
      take(at);
      mode = "comment";
    }
  }

  for (const [index, { text, offsets, start, end }] of chunks.entries()) {
    if (text === null) {
      complain(start, "An invalid escape in this template makes htm throw.", "Write a backslash as \\\\.");
      return [];
    }
    offsets.forEach((at, place) => read(text[place]!, text[place + 1], at));
    const at = end - 1;
    commit(at, index < chunks.length - 1 ? { kind: "hole", index, at } : undefined);
  }

  if (mode === "comment") complain(tag.at, "This comment never ends.", "End it with -->.");
  else if (mode !== "text") {
    if (quote) complain(quote.at, "This quote is never closed.", `Add the second ${quote.mark}.`);
    else complainOfNoEnd();
    abandonTag();
  }
  return tokens;
}

/** htm drops white space that holds a line break from both ends of a text. */
function trimLineBreaks({ text, offsets, at }: Text): Text {
  const start = /^\s*\n\s*/.exec(text)?.[0].length ?? 0;
  const kept = text.slice(start).replace(/\s*\n\s*$/, "");
  return { kind: "text", text: kept, offsets: offsets.slice(start), at: offsets[start] ?? at };
}

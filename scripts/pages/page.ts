// Reads an HTML page without rewriting it: every element carries its position in the original text.
import fs from "node:fs";
import path from "node:path";
import { Parser } from "htmlparser2";
import { refuseUtf16 } from "../base/encoding.ts";
import { fileOfUrl, relative, relativeUrl, urlOfFile, type WebRoot } from "../base/paths.ts";
import { Problem } from "../base/problem.ts";
import { lineAt, type Span } from "../base/text.ts";
import { sidesOfMerge } from "./merge-conflicts.ts";

export interface Element extends Span {
  name: string;
  attributes: Record<string, string>;
  /** What stands between the opening and the closing tag. */
  inner: Span;
}

export interface Page {
  file: string;
  /** The path from the project's root. */
  name: string;
  /** The file from which its URLs are read: itself, unless it has a `<base>`. */
  referrer: string;
  web: WebRoot;
  /** A fragment has no text of its own. Its `text` is the tags for the files that the settings list. */
  isFragment?: boolean;
  text: string;
  /** Latin-1 stands in for any legacy encoding, as it turns every byte back into itself. */
  encoding: "utf8" | "latin1";
  elements: Element[];
  /** The generated block, markers included. */
  block?: Span;
  /** If a merge has stopped in the block, `text` is our side of it, and this is the other. */
  theirSide?: Page;
}

export const BLOCK_START = "<!-- bivy:start (written by npm run copy-deps) -->";
export const BLOCK_END = "<!-- bivy:end -->";

/** The type of a script that the browser leaves for Bivy to start. */
export const TYPESCRIPT = "text/typescript";

/** Tags of PHP, ERB, ASP, Django, Jinja and Twig, whose insides may look like HTML. */
export const SERVER_TAG = /<\?[^]*?\?>|<%[^]*?%>|\{%[^]*?%\}/g;

/** With no `web`, the web root is the folder from which `name` is counted. */
export function readPage(file: string, name: string, web?: WebRoot): Page {
  const bytes = fs.readFileSync(file);
  refuseUtf16(bytes, name);
  const encoding = Buffer.from(bytes.toString()).equals(bytes) ? "utf8" : "latin1";
  const text = bytes.toString(encoding);
  const [ours = text, theirs] = sidesOfMerge(text, name) ?? [];
  const page = {
    ...parsePage(ours, name),
    theirSide: theirs === undefined ? undefined : parsePage(theirs, name),
  };
  const base = page.elements.find((element) => element.name === "base")?.attributes.href ?? "";
  web ??= { folder: path.resolve(file, "../".repeat(name.split("/").length)), url: "/" };
  // Of a longer path from the site's root, it is not known which part is the project's.
  const referrer = /^(\/|[.\w][\w./-]*\/)$/.test(base) ? fileOfUrl(`${base}index.html`, file, web)! : file;
  return { ...page, file, referrer, web, encoding };
}

export function parsePage(text: string, name = "index.html"): Page {
  return {
    file: name,
    name,
    referrer: name,
    web: { folder: ".", url: "/" },
    text,
    encoding: "utf8",
    ...parse(text, name),
  };
}

/** The same page with another text. */
export const withText = (page: Page, text: string): Page => ({
  ...page,
  text,
  block: undefined,
  ...parse(text, page.name),
});

/** The URL by which a page reaches a file. A fragment is shown at any depth, so its URLs are whole. */
export function urlIn({ isFragment, referrer, web }: Page, file: string): string {
  return isFragment ? urlOfFile(file, web) : relativeUrl(path.dirname(referrer), file);
}

/** A page's path from the web root, which it keeps in dist/. */
export const servedName = ({ file, web }: Page): string => relative(web.folder, file);

function parse(text: string, name: string): Pick<Page, "elements" | "block"> {
  const elements: Element[] = [];
  const open: Element[] = [];
  const markers: (Span & { word: string })[] = [];
  const parser: Parser = new Parser({
    onopentag(name, attributes) {
      const [start, end] = [parser.startIndex, parser.endIndex + 1];
      const element = { name, attributes, start, end, inner: { start: end, end } };
      if (!open.some((parent) => parent.name === "template")) elements.push(element);
      open.push(element);
    },
    onclosetag(_, isImplied) {
      const element = open.pop();
      if (!element || isImplied) return;
      element.inner.end = parser.startIndex;
      element.end = text.indexOf(">", parser.startIndex) + 1;
    },
    oncomment(comment) {
      const word = /^\s*bivy:(start|end)\b/i.exec(comment)?.[1]?.toLowerCase();
      if (word) markers.push({ word, start: parser.startIndex, end: parser.endIndex + 1 });
    },
  });
  const tags: string[] = [];
  const mask = (tag: string): string => `{${tags.push(tag) - 1}`.padEnd(tag.length - 1, "_") + "}";
  parser.end(text.replace(SERVER_TAG, (tag) => (tag.length > 6 ? mask(tag) : "_".repeat(tag.length))));
  for (const { attributes } of tags.length > 0 ? elements : []) {
    for (const [key, value] of Object.entries(attributes))
      attributes[key] = value.replace(/\{(\d+)_+\}/g, (found, index) => tags[index] ?? found);
  }

  if (markers.length === 0) return { elements };
  if (markers.map(({ word }) => word).join() === "start,end") {
    return { elements, block: { start: markers[0]!.start, end: markers[1]!.end } };
  }
  throw new Problem(
    `The markers of the generated block do not pair up, at ${name}:${lineAt(text, markers.at(-1)!.start)}.`,
    "Keep one <!-- bivy:start --> and one <!-- bivy:end --> after it, or delete the whole block.",
  );
}

export function scriptsOf(page: Page, ...types: string[]): Element[] {
  return page.elements.filter((element) => element.name === "script" && types.includes(typeOf(element)));
}

export const typeOf = (script: Element): string => script.attributes.type?.trim().toLowerCase() ?? "";

export const isClassic = (element: Element): boolean =>
  element.name === "script" && /^(|\w+\/javascript)$/.test(typeOf(element));

export const isStylesheet = ({ name, attributes }: Element): boolean =>
  name === "link" && /\bstylesheet\b/i.test(attributes.rel ?? "");

export const innerText = (page: Page, { inner }: Element): string => page.text.slice(inner.start, inner.end);

export function isGenerated({ block }: Page, { start }: Span): boolean {
  return block !== undefined && block.start <= start && start < block.end;
}

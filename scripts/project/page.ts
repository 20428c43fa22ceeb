// Reads an HTML page without rewriting it: every finding carries its position in the original text.
import fs from "node:fs";
import path from "node:path";
import { Parser } from "htmlparser2";
import { isFile } from "./files.ts";
import { fileOfUrl } from "./paths.ts";
import { Problem } from "./problem.ts";
import type { Project } from "./project.ts";
import { lineAt, type Span } from "./text.ts";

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
  text: string;
  /** Latin-1 stands in for any legacy encoding, as it turns every byte back into itself. */
  encoding: "utf8" | "latin1";
  elements: Element[];
  /** The generated block, markers included. */
  block?: Span;
}

export const BLOCK_START = "<!-- bivy:start (written by npm run copy-deps) -->";
export const BLOCK_END = "<!-- bivy:end -->";

/** The type of a script that the browser leaves for Bivy to start. */
export const TYPESCRIPT = "text/typescript";

/** Tags of PHP, ERB, ASP, Django, Jinja and Twig, whose insides may look like HTML. */
export const SERVER_TAG = /<\?[^]*?\?>|<%[^]*?%>|\{%[^]*?%\}/g;

export function readPages({ root, settings }: Project): Page[] {
  const names = new Set(["index.html", ...settings.pages].map((name) => path.posix.normalize(name)));
  return [...names].map((name) => {
    const file = path.join(root, name);
    if (isFile(file)) return readPage(file, name);
    const remedy = name === "index.html" ? "Make one there." : 'Correct the "pages" setting in package.json.';
    throw new Problem(`There is no ${name} in ${root}.`, remedy);
  });
}

export function readPage(file: string, name: string): Page {
  const bytes = fs.readFileSync(file);
  if (bytes.subarray(0, 4).includes(0)) throw new Problem(`${name} is saved as UTF-16.`, "Save it as UTF-8.");
  const encoding = Buffer.from(bytes.toString()).equals(bytes) ? "utf8" : "latin1";
  const text = bytes.toString(encoding);
  const page = parsePage(text, name);
  const base = page.elements.find((element) => element.name === "base")?.attributes.href ?? "";
  const root = rootOf({ file, name });
  // Of a longer path from the site's root, it is not known which part is the project's.
  const referrer = /^(\/|[.\w][\w./-]*\/)$/.test(base) ? fileOfUrl(`${base}index.html`, file, root)! : file;
  return { ...page, file, referrer, encoding };
}

/** The folder from which a page's name is counted. */
export function rootOf({ file, name }: Pick<Page, "file" | "name">): string {
  return path.resolve(file, "../".repeat(name.split("/").length));
}

export function parsePage(text: string, name = "index.html"): Page {
  return { file: name, name, referrer: name, text, encoding: "utf8", ...parse(text, name) };
}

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

export const innerText = (page: Page, { inner }: Element): string => page.text.slice(inner.start, inner.end);

export function isGenerated({ block }: Page, { start }: Span): boolean {
  return block !== undefined && block.start <= start && start < block.end;
}

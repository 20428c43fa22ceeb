import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Outline } from "../check/find-templates.ts";
import type { Renderer } from "../check/recognize-htm.ts";
import type { RewrittenFile } from "../check/rewrite-file.ts";

/** One version of a file, with the code that is generated from it. It is never changed, so an answer is mapped by the state that was asked about. */
export interface VirtualFile extends RewrittenFile {
  source: TextDocument;
  /** What TypeScript has in its place. */
  generated: TextDocument;
  outline?: Outline;
  renderers: (Renderer | undefined)[];
}

/** Editors and TypeScript spell one URI in different ways. A document with no file keeps its URI. */
export function fileOf(uri: string): string {
  try {
    return fileURLToPath(uri).replace(/^[a-z](?=:)/, (drive) => drive.toUpperCase());
  } catch {
    return uri;
  }
}

/** The language that a file is opened as decides how it is parsed, whatever its extension. */
export function languageOf(file: string, source: TextDocument, isRewritten: boolean): string {
  const isScript = path.isAbsolute(file) ? /\.[cm]?jsx?$/.test(file) : source.languageId.startsWith("java");
  return `${isScript ? "java" : "type"}script${isRewritten || file.endsWith("x") ? "react" : ""}`;
}

export const tagsOf = (outline?: Outline): string[] =>
  outline?.templates.map(({ tag }) => outline.source.slice(tag.start, tag.end)) ?? [];

export function readSource(file: string): string | undefined {
  try {
    return fs.readFileSync(file, "utf8").replace(/^\uFEFF/, "");
  } catch {
    return undefined;
  }
}

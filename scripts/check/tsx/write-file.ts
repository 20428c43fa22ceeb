import fs from "node:fs";
import path from "node:path";
import { findUp } from "../../base/files.ts";
import { HOME, relative } from "../../base/paths.ts";
import { firstIndex } from "../../base/sorted.ts";
import type { Span } from "../../base/text.ts";
import type { Outline, TaggedTemplate } from "../find-templates.ts";
import type { Child } from "../markup/template.ts";
import { MappedCode } from "./mapped-code.ts";
import { TYPES, writeJsx } from "./write-jsx.ts";

export const readJsxTypes = (): string =>
  fs.readFileSync(path.join(HOME, "scripts/check/tsx/jsx-types.ts"), "utf8");

/** Where the compiler is shown jsx-types.ts, so that it finds the same Preact as `file` does. */
export function jsxTypesFileFor(file: string): string {
  const preact = findUp(file, "node_modules/preact");
  return path.join(preact ?? file, preact ? "../.." : "..", `${TYPES}.d.ts`);
}

/** The whole file as TSX, with the templates that have a tree as JSX. */
export function writeTsx(file: string, outline: Outline, trees: Map<TaggedTemplate, Child[]>): MappedCode {
  const { source, typeParameters, assertions, hasJsx } = outline;
  const out = new MappedCode(source);
  const rewrites: (Span & { write(): void })[] = [
    ...[...trees].map(([template, roots]) => ({
      start: template.chunks[0]!.start,
      end: template.chunks.at(-1)!.end,
      write: () => writeJsx({ out, writeCode, outline }, template, roots),
    })),
    ...typeParameters.map((end) => ({ start: end, end, write: () => out.write(",") })),
    ...assertions.map(({ start, end, type, value }) => ({
      start,
      end,
      write() {
        out.write("(", { start, end: start + 1 });
        writeCode(value);
        out.write(" as ");
        writeCode(type);
        out.write(")");
      },
    })),
  ].sort((a, b) => a.start - b.start);

  function writeCode({ start, end }: Span): void {
    let done = start;
    for (let index = firstIndex(rewrites, (each) => each.start >= start); index < rewrites.length; index++) {
      const rewrite = rewrites[index]!;
      if (rewrite.start >= end) break;
      if (rewrite.start < done) continue;
      out.copy({ start: done, end: rewrite.start });
      rewrite.write();
      done = rewrite.end;
    }
    out.copy({ start: done, end });
  }

  const start = /^#!.*\r?\n/.exec(source)?.[0].length ?? 0;
  if (start) out.copy({ start: 0, end: start });
  out.scaffold(`/// <reference path="${relative(path.dirname(file), jsxTypesFileFor(file))}" />\n`);
  if (!hasJsx) out.scaffold(`/* @jsxRuntime classic */ /* @jsx ${TYPES} */\n`);
  writeCode({ start, end: source.length });
  return out;
}

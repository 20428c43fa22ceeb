// Holds `typecheck` on htm against plain `tsc` on the same code in TSX.
import path from "node:path";
import { type JSXElement, type JSXFragment, parseSync, Visitor } from "oxc-parser";
import { applyEdits, type Edit, lineAt, type Span } from "../base/text.ts";
import { findFaults } from "../check/typecheck.ts";
import { HOME, run, write } from "./scratch.ts";

const IMPORTS =
  'import { html as __html } from "htm/preact"; import { Fragment as __Fragment } from "preact"; ';

/** The same module with templates for its JSX, line for line, and where each outermost piece of JSX is. */
function jsxToHtm(tsx: string): { code: string; snippets: Span[] } {
  const { program, comments } = parseSync("a.tsx", tsx);
  const edits: Edit[] = [];
  const snippets: Span[] = [];
  const children = new Set<unknown>();
  const lineBreaksOf = ({ start, end }: Span): string => tsx.slice(start, end).replace(/[^\n]/g, "");
  const put = (start: number, end: number, text: string): number => edits.push({ start, end, text });
  const escape = ({ start, end }: Span): number =>
    put(
      start,
      end,
      tsx
        .slice(start, end)
        .replace(/[`\\]|\$(?=\{)/g, "\\$&")
        .replace(/&#?\w+;/g, "_"),
    );

  function visitElement(node: JSXElement | JSXFragment): void {
    for (const child of node.children) children.add(child);
    if (children.has(node)) return;
    if (node.start >= (snippets.at(-1)?.end ?? 0)) snippets.push({ start: node.start, end: node.end });
    put(node.start, node.start, "__html`");
    put(node.end, node.end, "`");
  }
  new Visitor({
    JSXElement: visitElement,
    JSXFragment: visitElement,
    JSXOpeningFragment: ({ start, end }) => put(start, end, "<${__Fragment}>"),
    JSXClosingFragment: ({ start, end }) => put(start, end, "<//>"),
    JSXClosingElement: (node) => put(node.start, node.end, `<//>${lineBreaksOf(node)}`),
    JSXOpeningElement({ name, typeArguments, attributes, start, end }) {
      if (name.type === "JSXMemberExpression" || /^[^a-z]/.test(tsx[name.start]!)) {
        const span = { start: name.start, end: (typeArguments ?? name).end };
        put(span.start, span.end, `\${${tsx.slice(span.start, span.end)}}`);
      }
      for (const comment of comments.filter((each) => start < each.start && each.end < end))
        if (!attributes.some((each) => each.start < comment.start && comment.end < each.end))
          put(comment.start, comment.end, lineBreaksOf(comment));
    },
    JSXAttribute: ({ value }) => value?.type === "Literal" && escape(value),
    JSXSpreadAttribute: ({ start }) => put(start, tsx.indexOf("...", start) + 3, "...${"),
    JSXExpressionContainer: (node) =>
      node.expression.type === "JSXEmptyExpression"
        ? put(node.start, node.end, lineBreaksOf(node))
        : put(node.start, node.start + 1, "${"),
    JSXText: escape,
  }).visit(program);
  return { code: IMPORTS + applyEdits(tsx, edits), snippets };
}

export interface Verdict {
  snippet: string;
  /** What each says of it, which is nothing if it is right. */
  tsx: string[];
  htm: string[];
}

/** `root` has the packages. `modules` are TSX, by name without extension. `options` are for plain `tsc` alone. */
export async function verdictsOn(
  root: string,
  modules: Record<string, string>,
  options = {},
): Promise<Verdict[]> {
  const compilerOptions = { strict: true, module: "preserve", noEmit: true, skipLibCheck: true, types: [] };
  const converted = Object.entries(modules).map(([name, tsx]) => ({ name, tsx, ...jsxToHtm(tsx) }));
  write(root, {
    "tsconfig.json": { compilerOptions, include: ["htm"] },
    "tsx/tsconfig.json": {
      compilerOptions: { ...compilerOptions, jsx: "react-jsx", jsxImportSource: "preact", ...options },
    },
    ...Object.fromEntries(
      converted.flatMap(({ name, tsx, code }) => [
        [`tsx/${name}.tsx`, tsx],
        [`htm/${name}.ts`, code],
      ]),
    ),
  });
  const { output } = await run(`${root}/tsx`, process.execPath, [
    path.join(HOME, "node_modules/typescript/bin/tsc"),
  ]);
  const ofTsx = [...output.matchAll(/^(.*)\.tsx\((\d+),\d+\): (.*)/gm)].map(([, name, line, message]) => ({
    name,
    line: Number(line),
    message,
  }));
  const ofHtm = (await findFaults(root)).map(({ file, line, message }) => ({
    name: path.parse(file).name,
    line,
    message,
  }));

  return converted.flatMap(({ name, tsx, snippets }) =>
    snippets.map(({ start, end }) => {
      const [first, last] = [lineAt(tsx, start), lineAt(tsx, end)];
      const [onTsx, onHtm] = [ofTsx, ofHtm].map((all) =>
        all
          .filter((each) => each.name === name && first <= each.line! && each.line! <= last)
          .map(({ message }) => message!),
      );
      return { snippet: tsx.slice(start, end), tsx: onTsx!, htm: onHtm! };
    }),
  );
}

export const differs = ({ tsx, htm }: Verdict): boolean => tsx.length > 0 !== htm.length > 0;

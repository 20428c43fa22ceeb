// Tells whether a package's file is an ES module that a browser can run as it is.
import { setImmediate } from "node:timers/promises";
import { loadFile } from "../formats/load.ts";
import type { Job } from "../formats/target.ts";
import { outline } from "../project/outline.ts";
import { importsOf, type Reference } from "../project/references.ts";
import type { Span } from "../project/text.ts";

export interface ReadyModule {
  code: string;
  imports: Reference[];
  exports: string[];
  /** The comments that can go with no code moving, and are not licences. */
  remarks: Span[];
}

/** What only a bundler acts on, and the one kind of import that the parser does not list. */
const FOR_A_BUNDLER = /\brequire(\s*\(|\.\w)|typeof\s+require\b|\bNODE_ENV\b|export\s*\{\s*\}\s*from/;
const LICENCE = /^!|@license|@preserve/;

let lastTurn: Promise<unknown> = Promise.resolve();

export async function readyModule(job: Job, file: string): Promise<ReadyModule | undefined> {
  // One file for each turn of the event loop, so that esbuild gets its answers in between.
  await (lastTurn = lastTurn.then(() => setImmediate()));
  if (!/\.m?js$/.test(file) || (await job.context.factsOf(file))) return;
  const code = job.context.inputs.text(file);
  if (FOR_A_BUNDLER.test(code) || (await loadFile(job, { path: file, suffix: "", with: {} }))) return;

  const options = { lang: "js", sourceType: "module", showSemanticErrors: true } as const;
  const { module, errors, comments } = outline(code, options);
  // With no export, a file may yet mean `module.exports`.
  if (errors.length > 0 || module.staticExports.length === 0 || module.dynamicImports.length > 0) return;

  const imports = importsOf(module, code);
  // A new specifier would move the rest of its line from under the source map.
  if (imports.some(({ type, whole }) => type || !endsLine(code, whole))) return;
  const exported = module.staticExports.flatMap(({ entries }) => entries.map((entry) => entry.exportName));
  return {
    code,
    imports,
    exports: exported.flatMap(({ kind, name }) => (kind === "Default" ? "default" : (name ?? []))),
    remarks: comments.filter((each) => endsLine(code, each) && !LICENCE.test(each.value)),
  };
}

const endsLine = (code: string, { end }: Span): boolean => /^[ \t]*([\r\n]|\/\/|$)/.test(code.slice(end));

import path from "node:path";
import type { API, CompilerOptions, Diagnostic, Project } from "typescript/async";
import { lineAt } from "../base/text.ts";
import { addedOptions } from "./added-options.ts";
import type { Compiler } from "./compiler.ts";
import { findTemplates } from "./find-templates.ts";
import { recognizeHtm } from "./recognize-htm.ts";
import { type CheckError, fromDiagnostic } from "./report.ts";
import { rewriteFile, type RewrittenFile } from "./rewrite-file.ts";
import { toTemplateMessage } from "./tsx/diagnostics.ts";
import { jsxTypesFileFor, readJsxTypes } from "./tsx/write-file.ts";

export interface CheckResult {
  findings: CheckError[];
  warnings?: CheckError[];
  /** All that the compiler has read. */
  files: string[];
}

/** Checks the files of one tsconfig. Whatever is added or rewritten exists only in the compiler's memory. */
export async function checkProject(
  compiler: Compiler,
  api: API,
  { root, config, options }: { root: string; config: string; options: CompilerOptions },
): Promise<CheckResult> {
  const addedConfig = path.join(path.dirname(config), `bivy.${path.basename(config)}`);
  const compilerOptions = await addedOptions(api, root, config, options);
  const overlay = new Map([
    [addedConfig, JSON.stringify({ extends: `./${path.basename(config)}`, compilerOptions })],
  ]);
  const load = async (): Promise<Project> => {
    const fileSystem = compiler.createFileSystemLayer([...overlay]);
    const snapshot = await api.createSnapshot({ openProjects: [addedConfig], fileSystem });
    return snapshot.getConfiguredProject(addedConfig)!;
  };

  const asWritten = await load();
  const files = (await asWritten.program.getSourceFileNames()).map((file) => path.resolve(file));
  // As tsc does, this stops at syntax errors, which make the rest meaningless.
  const syntactic = await asWritten.program.getSyntacticDiagnostics();
  if (syntactic.length > 0) return { findings: syntactic.map((each) => fromDiagnostic(each, config)), files };

  const findings: CheckError[] = [];
  const warnings: CheckError[] = [];
  /** By the name under which the compiler reads each. */
  const rewritten = new Map<string, RewrittenFile & { file: string }>();
  async function rewrite(file: string): Promise<void> {
    const outline = findTemplates(compiler.syntax, (await asWritten.program.getSourceFile(file))!);
    const tags = outline.templates.map(({ tag }) => tag.end - 1);
    const result = rewriteFile(file, outline, await recognizeHtm(asWritten.checker, file, tags));
    for (const { at, ...fault } of result.faults)
      findings.push({ file, ...placeOf(outline.source, at), ...fault });
    for (const { at, message } of result.warnings)
      warnings.push({ file, ...placeOf(outline.source, at), message });
    if (!result.tsx) return;
    // A .ts file cannot hold JSX, so it hands on the exports of a .tsx file that takes its place.
    const name = /\.[cm]?ts$/.test(file) ? `${file}.tsx` : file;
    const from = `from ${JSON.stringify(`./${path.basename(name)}`)};`;
    overlay.set(file, `export * ${from}${outline.hasDefaultExport ? `export { default } ${from}` : ""}`);
    overlay.set(name, result.tsx.text).set(jsxTypesFileFor(file), jsxTypes);
    rewritten.set(name, { ...result, file });
  }
  const jsxTypes = readJsxTypes();
  await Promise.all(files.filter(isOwn).map(rewrite));

  const { program } = rewritten.size > 0 ? await load() : asWritten;
  const diagnostics: Diagnostic[] = [
    ...(await program.getSyntacticDiagnostics()),
    ...(await program.getProgramDiagnostics()),
    ...(await program.getSemanticDiagnostics()),
    ...(await program.getGlobalDiagnostics()),
  ];
  for (const diagnostic of diagnostics) {
    const name = path.resolve(diagnostic.fileName ?? "");
    const finding = fromDiagnostic(
      name === addedConfig ? { ...diagnostic, fileName: undefined } : diagnostic,
      config,
    );
    const { file, tsx, trees } = rewritten.get(name) ?? {};
    if (file && tsx && trees) {
      const remark = toTemplateMessage(tsx, [...trees.keys()], {
        ...finding,
        start: diagnostic.pos,
        end: diagnostic.end,
      });
      if (remark)
        findings.push({ ...finding, file, ...placeOf(tsx.source, remark.start), message: remark.message });
    } else if (name === addedConfig || !overlay.has(name)) findings.push(finding);
  }
  return { findings, warnings, files };
}

/** A project reference names a config or its folder. */
export const configOf = (reference: { path: string }): string =>
  path.resolve(reference.path, reference.path.endsWith(".json") ? "" : "tsconfig.json");

export const isOwn = (file: string): boolean =>
  /\.[cm]?[jt]sx?$/.test(file) && !/[\\/]node_modules[\\/]|\.d\.[cm]?ts$/.test(file);

const placeOf = (source: string, at: number): { line: number; column: number } => ({
  line: lineAt(source, at),
  column: at - source.slice(0, at).lastIndexOf("\n"),
});

import fs from "node:fs";
import path from "node:path";
import type { API, Diagnostic, Program } from "typescript/async";
import { HOME } from "../base/paths.ts";
import type { Compiler } from "./compiler.ts";
import { type CheckError, fromDiagnostic } from "./report.ts";
import { rewriteFile, type Rewritten } from "./rewrite-file.ts";
import { TYPES } from "./write-calls.ts";

export interface Checked {
  findings: CheckError[];
  /** All that the compiler has read. */
  files: string[];
}

/** Checks the files of one tsconfig. Whatever is added or rewritten exists only in the compiler's memory. */
export async function checkProject(compiler: Compiler, api: API, config: string): Promise<Checked> {
  const strictConfig = path.join(path.dirname(config), `bivy.${path.basename(config)}`);
  const compilerOptions = { erasableSyntaxOnly: true, noEmit: true };
  const overlay = new Map([
    [strictConfig, JSON.stringify({ extends: `./${path.basename(config)}`, compilerOptions })],
  ]);
  const load = async () => {
    const fileSystem = compiler.createFileSystemLayer([...overlay]);
    const snapshot = await api.createSnapshot({ openProjects: [strictConfig], fileSystem });
    return snapshot.getConfiguredProject(strictConfig)!;
  };

  const { program, checker } = await load();
  const findings: CheckError[] = [];
  let typesFile: string | undefined;
  const files = await program.getSourceFileNames();
  const columnsIn = new Map<string, Rewritten["columnOf"]>();
  for (const file of files.filter(isOwn)) {
    const source = fs.readFileSync(file, "utf8").replace(/^\uFEFF/, "");
    const { typed, columnOf, findings: inMarkup } = await rewriteFile(checker, file, source);
    findings.push(...inMarkup);
    if (!typed) continue;
    columnsIn.set(file, columnOf);
    // Beside a file that uses Preact, it finds the same Preact.
    typesFile ??= path.join(path.dirname(file), TYPES);
    const specifier = `./${path.relative(path.dirname(file), typesFile).replaceAll("\\", "/")}.js`;
    overlay.set(file, `${typed}\nimport * as ${TYPES} from ${JSON.stringify(specifier)};`);
  }
  if (typesFile) {
    overlay.set(
      `${typesFile}.d.ts`,
      fs.readFileSync(path.join(HOME, "scripts/check/template-types.ts"), "utf8"),
    );
  }

  for (const diagnostic of await diagnose(typesFile ? (await load()).program : program)) {
    const isOfAddedConfig = diagnostic.fileName && path.resolve(diagnostic.fileName) === strictConfig;
    const finding = fromDiagnostic(
      isOfAddedConfig ? { ...diagnostic, fileName: undefined } : diagnostic,
      config,
    );
    findings.push({ ...finding, column: columnsIn.get(finding.file)?.(diagnostic.pos) ?? finding.column });
  }
  return { findings, files: files.map((file) => path.resolve(file)) };
}

const isOwn = (file: string): boolean =>
  /\.[cm]?[jt]sx?$/.test(file) && !/\/node_modules\/|\.d\.[cm]?ts$/.test(file);

/** As tsc does, this stops at syntax errors, which make the rest meaningless. */
async function diagnose(program: Program): Promise<readonly Diagnostic[]> {
  const syntactic = await program.getSyntacticDiagnostics();
  if (syntactic.length > 0) return syntactic;
  return [
    ...(await program.getProgramDiagnostics()),
    ...(await program.getSemanticDiagnostics()),
    ...(await program.getGlobalDiagnostics()),
  ];
}

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { type Files, listFiles } from "../base/files.ts";
import { toolFolder } from "../base/installed.ts";
import { relative } from "../base/paths.ts";
import { Problem } from "../base/problem.ts";
import { applyEdits } from "../base/text.ts";
import { reexportOf } from "../formats/convert/code.ts";
import { readModule } from "../js/record.ts";
import { specifiersWithTypes } from "../js/specifiers-with-types.ts";
import { jsxCompilerOptions } from "../project/tsconfig.ts";

/** The .d.ts files of a library, laid out such that the entry's is at `types`. */
export function declarationsOf(root: string, source: string, types: string): Files {
  const sources = path.dirname(source);
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "bivy-types-"));
  try {
    const compilerOptions = {
      target: "esnext",
      module: "preserve",
      strict: true,
      allowJs: true,
      ...jsxCompilerOptions(path.join(sources, "index.tsx")),
      allowImportingTsExtensions: true,
      declaration: true,
      emitDeclarationOnly: true,
      noCheck: true, // That is the job of `npm run typecheck`.
      rootDir: root,
      outDir: "out",
    };
    const ambient = listFiles(sources).filter(
      (file) => file.endsWith(".d.ts") && !relative(root, file).startsWith("dist/"),
    );
    fs.writeFileSync(
      path.join(scratch, "tsconfig.json"),
      JSON.stringify({ compilerOptions, files: [source, ...ambient] }),
    );
    const tsc = path.join(toolFolder("typescript", root), "bin/tsc");
    const { status, stdout } = spawnSync(process.execPath, [tsc, "-p", scratch], {
      cwd: root,
      encoding: "utf8",
    });
    if (status !== 0)
      throw new Problem(
        `Could not write the library's types:\n${stdout.trim()}`,
        "Correct the errors, and try again.",
      );

    const out = path.join(scratch, "out");
    const entry = path.join(out, relative(root, source).replace(/\.m?[jt]sx?$/, ".d.ts"));
    const isFlat = listFiles(out).every((file) => !relative(path.dirname(entry), file).startsWith("../"));
    const nameOf = (file: string): string =>
      path.posix.join(path.posix.dirname(types), relative(isFlat ? path.dirname(entry) : out, file));
    const files: Files = new Map(listFiles(out).map((file) => [nameOf(file), withJsSpecifiers(file)]));
    if (nameOf(entry) === types) return files;
    const from = `./${relative(path.dirname(types), nameOf(entry)).replace(/\.d\.ts$/, ".js")}`;
    return files.set(types, reexportOf(from, readModule(entry, withJsSpecifiers(entry))));
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

/** Consumers' compilers look for "./a.js" in "./a.d.ts" whatever their settings. */
function withJsSpecifiers(file: string): string {
  const code = fs.readFileSync(file, "utf8");
  const edits = specifiersWithTypes(file, code).flatMap(({ specifier, end }) => {
    const extension = /^\..*\.(ts|[jt]sx)$/.exec(specifier)?.[1];
    return extension ? { start: end - 1 - extension.length, end: end - 1, text: "js" } : [];
  });
  return applyEdits(code, edits);
}

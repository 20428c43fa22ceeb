import fs from "node:fs";
import path from "node:path";
import { isTypeScript, relative } from "../base/paths.ts";
import { Problem } from "../base/problem.ts";
import { checkProject, type CheckResult, configOf } from "./check-project.ts";
import { loadCompiler } from "./compiler.ts";
import { type CheckError, fromDiagnostic, report, warningsOf } from "./report.ts";
import { scansOf, unbuiltFindings } from "./unbuilt.ts";

/** TypeScript's own messages on types that are imported or exported as values, and on syntax that is not erasable. */
const ABOUT_ERASING = [1205, 1294, 1484];

const EXAMPLE_CONFIG = {
  compilerOptions: { module: "preserve", allowImportingTsExtensions: true, skipLibCheck: true },
};

/** Checks a project's types and htm templates, and throws a Problem that lists every fault. */
export async function typecheck(root: string): Promise<void> {
  const folder = fs.realpathSync(root);
  const results = new Map<string, CheckResult>();
  const findings = await findFaults(folder, results);
  const warnings = [...results.values()].flatMap((each) => each.warnings ?? []);
  for (const warning of warningsOf(warnings, folder)) console.warn(warning);
  if (findings.length > 0) throw new Problem(report(findings, folder));

  const checked = new Set(
    [...results.values()].flatMap(({ files }) => files.map((file) => path.resolve(file))),
  );
  const missed = scansOf(folder)
    .flatMap(({ modules }) => [...modules.values()])
    .find(({ file }) => isTypeScript(file) && !checked.has(file));
  if (missed) {
    console.warn(
      `Warning: a page runs ${relative(folder, missed.file)}, but it was not checked.\nAdd its folder to "include" in tsconfig.json.`,
    );
  }
}

/** `known` has the results that still hold, by config, and gets the new ones. */
export async function findFaults(
  folder: string,
  known: Map<string, CheckResult> = new Map(),
): Promise<CheckError[]> {
  const [main, ofScripts] = [path.join(folder, "tsconfig.json"), path.join(folder, "scripts/tsconfig.json")];
  if (!fs.existsSync(main)) {
    throw new Problem(
      `There is no tsconfig.json in ${folder}.`,
      `Create one, such as: ${JSON.stringify(EXAMPLE_CONFIG)}`,
    );
  }
  const configs = new Set(fs.existsSync(ofScripts) ? [main, ofScripts] : [main]);

  const compiler = await loadCompiler(folder);
  const api = new compiler.API({ cwd: folder });
  const findings: CheckError[] = [];
  try {
    for (const config of configs) {
      const { error } = await api.readConfigFile(config);
      if (error) return [fromDiagnostic(error, config)];
      const { errors, fileNames, options, projectReferences = [] } = await api.parseConfigFile(config);
      findings.push(...errors.map((error) => fromDiagnostic(error, config)));
      if (errors.length > 0) continue;
      if (fileNames.length > 0 && !known.has(config))
        known.set(config, await checkProject(compiler, api, { root: folder, config, options }));
      findings.push(...(known.get(config)?.findings ?? []));
      for (const file of projectReferences.map(configOf)) {
        if (fs.existsSync(file)) configs.add(file);
        else findings.push({ file: config, message: `It refers to ${file}, which does not exist.` });
      }
    }
  } finally {
    await api.close();
  }
  // One finding for a line is enough, and these say what to write.
  const unbuilt = unbuiltFindings(folder);
  const isRepeated = ({ file, line, code = 0 }: CheckError): boolean =>
    ABOUT_ERASING.includes(code) &&
    unbuilt.some((each) => each.file === path.resolve(file) && each.line === line);
  return [...findings.filter((finding) => !isRepeated(finding)), ...unbuilt];
}

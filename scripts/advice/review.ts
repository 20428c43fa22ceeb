// Runs every check on a scanned page.
import fs from "node:fs";
import path from "node:path";
import { isFolder } from "../base/files.ts";
import { caseCorrector } from "../base/letter-case.ts";
import { isInside, isJsx, isTypeScript, packageOf } from "../base/paths.ts";
import { ModuleRecord } from "../js/record.ts";
import type { Module, Scan } from "../project/module.ts";
import type { Project } from "../project/project.ts";
import { checkClassFields } from "./code/class-fields.ts";
import { checkCycles } from "./code/cycles.ts";
import { checkGlobals } from "./code/globals.ts";
import { checkJsx } from "./code/jsx.ts";
import { checkLazyImports, checkPackageUrls } from "./code/plain-javascript.ts";
import { checkWorkers } from "./code/plain-workers.ts";
import { checkEncodings } from "./encodings.ts";
import type { Finding } from "./finding.ts";
import type { Alias } from "./imports/aliases.ts";
import { checkReference } from "./imports/imports.ts";
import { checkScriptUrls } from "./pages/addresses.ts";
import { checkPage } from "./pages/page.ts";
import { checkStylesheet } from "./pages/sheets.ts";
import { checkUrls } from "./pages/urls.ts";
import type { ReviewContext } from "./context.ts";

export function review(project: Project, scan: Scan, aliases: Alias[] = []): Finding[] {
  const context: ReviewContext = {
    project,
    scan,
    aliases,
    web: scan.page.web,
    correctCase: caseCorrector(project.root),
    sheets: new Set(),
    linked: linkedPackages(project, scan),
  };
  const encodings = checkEncodings(scan);
  const unreadable = encodings.flatMap(({ isError, source }) => (isError ? source.file : []));
  const findings = [...encodings, ...checkScriptUrls(scan), ...checkPage(context), ...checkCycles(scan)];
  const add = (...lists: Iterable<Finding>[]): void => {
    for (const list of lists) for (const finding of list) findings.push(finding);
  };
  for (const [key, module] of scan.modules) {
    if (module.record.error && !unreadable.includes(module.file)) add([syntaxError(key, module)]);
    add(
      checkGlobals(module),
      checkJsx(key, module),
      checkClassFields(module),
      checkLazyImports(scan, key, module),
      checkPackageUrls(scan, key, module),
      checkWorkers(scan, module),
      ...module.references.map((reference) => checkReference(context, module, reference)),
      checkUrls(context, module),
    );
  }
  // A Set's loop also visits what is added on the way.
  for (const file of context.sheets) add(checkStylesheet(context, { file, code: scan.read(file) }));
  return findings;
}

function syntaxError(key: string, module: Module): Finding {
  const { message, offset } = module.record.error!;
  const language = isTypeScript(key) ? "tsx" : "jsx";
  const needsJsx = !isJsx(key) && !new ModuleRecord(module.code, language).error;
  return {
    rule: "syntax",
    isError: true,
    source: module,
    offset,
    what: (at) => `Syntax error at ${at}: ${message}`,
    remedy: needsJsx
      ? `JSX belongs in a file whose name ends in .${language}.`
      : "Correct it, and try again.",
  };
}

function linkedPackages({ root }: Project, { requests }: Scan): ReviewContext["linked"] {
  return [...new Set(requests.map(({ specifier }) => packageOf(specifier)))].flatMap((name) => {
    const place = path.join(root, "node_modules", name);
    const folder = isFolder(place) ? fs.realpathSync(place) : place;
    return folder === place || isInside(folder, root) ? [] : { name, folder };
  });
}

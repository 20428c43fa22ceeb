// Looks over a scanned page for what will stop it, and for what may.
import fs from "node:fs";
import path from "node:path";
import { isFolder } from "../base/files.ts";
import { caseCorrector } from "../base/letter-case.ts";
import { isInside, isJsx, isTypeScript, packageOf } from "../base/paths.ts";
import { ModuleRecord } from "../js/record.ts";
import type { Module, Scan } from "../project/module.ts";
import type { Project } from "../project/project.ts";
import { declaredFields } from "./code/class-fields.ts";
import { inCycles } from "./code/cycles.ts";
import { missingGlobals } from "./code/globals.ts";
import { inJsx } from "./code/jsx.ts";
import { lazyFromPlain, packageUrlsInPlain } from "./code/lazy-from-plain.ts";
import { plainWorkers } from "./code/plain-workers.ts";
import { inEncodings } from "./encodings.ts";
import type { Finding } from "./finding.ts";
import type { Alias } from "./imports/aliases.ts";
import { inReference } from "./imports/imports.ts";
import { inAddresses } from "./pages/addresses.ts";
import { inPage } from "./pages/page.ts";
import { inSheet } from "./pages/sheets.ts";
import { inUrls } from "./pages/urls.ts";
import type { Survey } from "./survey.ts";

export function review(project: Project, scan: Scan, aliases: Alias[] = []): Finding[] {
  const survey: Survey = {
    project,
    scan,
    aliases,
    web: scan.page.web,
    correctCase: caseCorrector(project.root),
    sheets: new Set(),
    linked: linkedPackages(project, scan),
  };
  const encodings = inEncodings(scan);
  const unreadable = encodings.flatMap(({ isError, source }) => (isError ? source.file : []));
  const findings = [...encodings, ...inAddresses(scan), ...inPage(survey), ...inCycles(scan)];
  const add = (...lists: Iterable<Finding>[]): void => {
    for (const list of lists) for (const finding of list) findings.push(finding);
  };
  for (const [key, module] of scan.modules) {
    if (module.record.error && !unreadable.includes(module.file)) add([syntaxError(key, module)]);
    add(
      missingGlobals(module),
      inJsx(key, module),
      declaredFields(module),
      lazyFromPlain(scan, key, module),
      packageUrlsInPlain(scan, key, module),
      plainWorkers(scan, module),
      ...module.references.map((reference) => inReference(survey, module, reference)),
      inUrls(survey, module),
    );
  }
  // A Set's loop also visits what is added on the way.
  for (const file of survey.sheets) add(inSheet(survey, { file, code: scan.read(file) }));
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

function linkedPackages({ root }: Project, { requests }: Scan): Survey["linked"] {
  return [...new Set(requests.map(({ specifier }) => packageOf(specifier)))].flatMap((name) => {
    const place = path.join(root, "node_modules", name);
    const folder = isFolder(place) ? fs.realpathSync(place) : place;
    return folder === place || isInside(folder, root) ? [] : { name, folder };
  });
}

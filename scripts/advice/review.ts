// Looks over a scanned page for what will stop it, and for what may.
import { relative } from "../base/paths.ts";
import { lineAt } from "../base/text.ts";
import { readModule } from "../js/record.ts";
import type { Scan } from "../project/module.ts";
import { reportAddresses } from "./addresses.ts";
import { reportEncodings } from "./encodings.ts";
import { faultOfImport, faultOfSyntax } from "./faults.ts";
import { warningsOf } from "./warnings.ts";

export function review(scan: Scan, root: string): Scan {
  const unreadable = reportEncodings(scan, root);
  for (const [key, { file, code }] of scan.modules) {
    const { error } = readModule(key, code);
    if (error && !unreadable.has(file))
      scan.problems.push(
        faultOfSyntax(key, code, error.message, `${relative(root, file)}:${lineAt(code, error.offset)}`),
      );
  }
  for (const module of scan.modules.values()) {
    for (const [reference, file] of module.files) {
      const { kind, specifier, isPattern, start } = reference;
      // A path from the site's root may be served from outside the project.
      if (kind === "url" || kind === "resolve" || isPattern || specifier.startsWith("/")) continue;
      const where = `"${specifier}", imported by ${relative(root, module.file)}:${lineAt(module.code, start)}`;
      const fault = faultOfImport(file, reference, where);
      if (fault) scan.problems.push(fault);
    }
  }
  reportAddresses(scan);
  scan.warnings.push(...warningsOf(scan, root));
  return scan;
}

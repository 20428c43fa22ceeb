import fs from "node:fs";
import { listFiles } from "../../base/files.ts";
import { policyFor } from "../../pages/csp.ts";
import { policyFaults } from "../../pages/csp-faults.ts";
import { originsIn } from "../../pages/csp-needs.ts";
import { parsePage } from "../../pages/page.ts";
import type { Outcome } from "../copy-deps.ts";
import { withBlock } from "./block.ts";

/** The Content-Security-Policy under which the pages run with no build. */
export function buildlessPolicy({ inlineScripts, blocks, context: { project, scans } }: Outcome): string {
  const vendored = listFiles(project.vendor).filter(
    (file) => file.endsWith(".js") && !file.includes("bivy-loader@"),
  );
  const written = scans.flatMap(({ modules }) => [...modules.values()].map((module) => module.code));
  const code = [...written, ...vendored.map((file) => fs.readFileSync(file, "utf8"))];
  const pages = scans.map((scan) => parsePage(withBlock(scan, blocks[scan.page.name]!)));
  // The loader runs stripped modules from blob: URLs.
  const needsLoader = scans.some((scan) => scan.needsLoader);
  const origins = originsIn(project.web.url);
  const sources = [...origins, ...(needsLoader ? ["blob:"] : [])];
  const own = { ...project.settings.csp };
  // The loader fetches the sources, which a policy that names no connect-src allows already.
  if (needsLoader && (own["connect-src"] || own["default-src"]) && origins.length > 0)
    own["connect-src"] = [...(own["connect-src"] ?? own["default-src"]!), ...origins];
  for (const fault of policyFaults(project.settings.csp || {})) console.warn(`Warning: ${fault}\n`);
  return policyFor({ pages, inlineScripts, code, sources }, own).text;
}

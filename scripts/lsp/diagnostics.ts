// The findings of `typecheck`, for one document.
import type { Diagnostic } from "vscode-languageserver-protocol";
import { withRemedy } from "../check/report.ts";
import { toTemplateMessage } from "../check/tsx/diagnostics.ts";
import { isInTemplate, toRange, toSpan, translate } from "./translate.ts";
import type { VirtualFile } from "./virtual-file.ts";

export const SEVERITY = { error: 1, warning: 2, information: 3 } as const;

/** A diagnostic for a whole file. */
export const notice = (message: string, severity: Diagnostic["severity"]): Diagnostic => ({
  range: { start: { line: 0, character: 0 }, end: { line: 0, character: 1 } },
  severity,
  source: "bivy",
  message,
});

/** `found` is what TypeScript says of the text that it was shown. */
export function diagnosticsOf(
  virtual: VirtualFile,
  virtuals: Map<string, VirtualFile>,
  found: Diagnostic[],
  isBesideTypeScript: boolean,
): Diagnostic[] {
  const { source, generated, tsx, trees, faults, warnings } = virtual;
  const text = source.getText();
  const mark = (remarks: VirtualFile["faults"], severity: Diagnostic["severity"]): Diagnostic[] =>
    remarks.map(({ at, message }) => {
      const length = /^(?:<\/?)?[^\s<>`=]*/.exec(text.slice(at, at + 80))![0].length || 1;
      return { range: toRange(source, { start: at, end: at + length }), severity, source: "bivy", message };
    });
  const templates = [...trees.keys()];
  const ofTypes = found.flatMap((diagnostic): Diagnostic[] => {
    const said = {
      ...toSpan(generated, diagnostic.range),
      code: Number(diagnostic.code),
      message: withRemedy(`${diagnostic.message}`),
    };
    const remark = tsx ? toTemplateMessage(tsx, templates, said) : said;
    if (!remark || (isBesideTypeScript && !isInTemplate(virtual, remark.start))) return [];
    const relatedInformation = translate(diagnostic.relatedInformation, virtuals, virtual);
    return [{ ...diagnostic, range: toRange(source, remark), message: remark.message, relatedInformation }];
  });
  return [...mark(faults, SEVERITY.error), ...mark(warnings, SEVERITY.warning), ...ofTypes];
}

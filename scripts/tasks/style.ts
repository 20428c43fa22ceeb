import { runTool } from "./tools.ts";

export function lint(): void {
  runTool("oxlint", ["--deny-warnings"]);
  if (!runTool("prettier", ["--check", "."])) console.error("To mend the formatting: npm run format");
}

export function format(): void {
  runTool("prettier", ["--write", "--log-level=warn", "."]);
}

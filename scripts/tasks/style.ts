import { runTool } from "./tools.ts";

export function lint(): void {
  runTool("oxlint", ["--deny-warnings"]);
  runTool("prettier", ["--check", "."]);
}

export function format(): void {
  runTool("prettier", ["--write", "--log-level=warn", "."]);
}

import { Problem } from "../../base/problem.ts";

/** How `copy-deps --check` fails. */
export const outOfDate = (names: string[]): Problem =>
  new Problem(`Out of date:\n  ${names.join("\n  ")}`, "Run: npm run copy-deps");

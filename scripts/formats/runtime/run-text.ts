import { runClassic } from "./classic.ts";
import { runInline } from "./script-element.ts";

/** Runs a library's listed script from its text. */
export function runText(text: string, name: string): void {
  runClassic(() => void runInline(text, name), { name, provides: [], hints: [] });
}

import { Parser } from "htmlparser2";
import type { Child, Reporter, Text } from "./template.ts";

/** htm decodes nothing, so `&amp;` reaches the page as those five characters. */
export function checkEntities(children: Child[], complain: Reporter): void {
  for (const child of children) {
    if (child.kind === "text") checkText(child, complain);
    if (child.kind !== "tag") continue;
    for (const attribute of child.attributes) {
      // The value of srcdoc is HTML, which the frame decodes.
      if (attribute.kind === "named" && attribute.name !== "srcdoc") checkEntities(attribute.parts, complain);
    }
    if (child.name !== "script" && child.name !== "style") checkEntities(child.children, complain);
  }
}

function checkText({ text, offsets }: Text, complain: Reporter): void {
  for (const { 0: entity, index } of text.matchAll(/&#?\w+;/g)) {
    let meant = "";
    new Parser({ ontext: (decoded) => (meant += decoded) }).end(entity);
    // "R&D;" is only text, and keeps its semicolon.
    if (meant.length > 1 && meant.endsWith(";")) continue;
    complain(offsets[index]!, `${entity} would show as it is written.`, `Write ${spell(meant)} instead.`);
  }
}

function spell(characters: string): string {
  if (/[<"'`]/.test(characters)) return `\${${JSON.stringify(characters)}}`;
  return characters.replace(/[\p{Z}\p{C}\\]/gu, (unseen) => `\\u{${unseen.codePointAt(0)!.toString(16)}}`);
}

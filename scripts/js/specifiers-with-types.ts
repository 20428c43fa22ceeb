import { visitorKeys } from "oxc-parser";
import type { Span } from "../base/text.ts";
import { type Node, stringOf } from "./nodes.ts";
import { languageOf, parse } from "./parse.ts";

/** Every plain specifier with its quotes, also in types and declarations. The record has only those of code that runs. */
export function specifiersWithTypes(file: string, code: string): (Span & { specifier: string })[] {
  const nodes: Node[] = [parse(code, languageOf(file), "module").program];
  for (const node of nodes)
    for (const child of visitorKeys[node.type]!.flatMap((key) => Reflect.get(node, key)))
      if (child) nodes.push(child);
  return nodes.flatMap((node) => {
    const source: Node | undefined = Reflect.get(node, "source");
    const specifier = stringOf(source);
    return specifier === undefined ? [] : { specifier, start: source!.start, end: source!.end };
  });
}

import { shortHash } from "../base/files.ts";
import type { Node } from "./nodes.ts";
import { isTypeOnly } from "./scopes.ts";

const IGNORED =
  /^(start|end|parent|variable|type(Annotation|Parameters|Arguments)|returnType|superTypeArguments|implements|accessibility|readonly|override|definite)$/;

/** The same for pieces of a walked tree that differ only in layout, comments, quotes and types. */
export function fingerprint(nodes: (Node | null | undefined)[]): string {
  function keep(this: Partial<Node>, key: string, value: unknown): unknown {
    if (IGNORED.test(key) || (key === "raw" && this.type === "Literal")) return;
    if (key === "optional" && this.type === "Identifier") return;
    if (key === "body" && Array.isArray(value)) return value.filter((each) => !isTypeOnly(each));
    return typeof value === "bigint" ? `${value}n` : value;
  }
  return shortHash([JSON.stringify(nodes, keep)]);
}

// What a module needs for its JSX, though its code does not say so.
import { type JsxOptions, withPragmas } from "../base/jsx.ts";
import type { ModuleRecord } from "../js/record.ts";
import type { Reference } from "../js/references.ts";
import { jsxOptionsOf } from "./tsconfig.ts";

/** The last is how a fragment with a key is written. */
const IMPORTS = [
  ["/jsx-runtime", "jsx"],
  ["/jsx-runtime", "jsxs"],
  ["/jsx-runtime", "Fragment"],
  ["", "createElement"],
  ["", "Fragment"],
] as const;

/** With its pragmas. Nothing for a file that cannot hold JSX. */
export function jsxOptionsIn(file: string, record: ModuleRecord): JsxOptions | undefined {
  const options = jsxOptionsOf(file);
  return (
    options &&
    withPragmas(
      options,
      record.comments.map(({ value }) => value),
    )
  );
}

/** The offset of a module's first JSX. */
export function firstJsxIn({ syntax }: ModuleRecord): number | undefined {
  const [element, fragment] = [syntax.nodesOf("JSXElement")[0], syntax.nodesOf("JSXFragment")[0]];
  return element && fragment ? Math.min(element.start, fragment.start) : (element ?? fragment)?.start;
}

/** All that any JSX could import, so that a file goes on working whatever an edit on the server puts into it. */
export function jsxImportsOf(file: string, record: ModuleRecord): Reference[] {
  const options = jsxOptionsIn(file, record);
  if (options?.runtime !== "automatic") return [];
  const start = firstJsxIn(record) ?? 0;
  const whole = { start, end: start };
  return IMPORTS.map(([subpath, name]) => ({
    ...whole,
    whole,
    kind: "static",
    specifier: options.importSource + subpath,
    names: [name],
    forJsx: name === "jsx" && record.hasJsx ? "needed" : "optional",
  }));
}

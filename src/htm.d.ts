// htm's own types, but for the values of `html`. With theirs, `tsc` and editors report the parameter of every handler,
// as in onInput=${(event) => …}, for being an implicit `any`. `npm run typecheck` works out its real type.
/* oxlint-disable typescript/no-explicit-any */
declare module "htm/preact" {
  import type { VNode } from "preact";

  type Value = ((...values: any[]) => unknown) | {} | null | undefined | void;

  export const html: (strings: TemplateStringsArray, ...values: Value[]) => VNode;
  export { Component, h, render } from "preact";
}

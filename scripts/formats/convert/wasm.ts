import type { Reference } from "../../js/references.ts";
import { quote, virtualSpecifier } from "./code.ts";

/** A default import of a wasm file gives its URL; any other runs it. */
export function wantsInstance({
  names,
  namespace,
  kind,
}: Pick<Reference, "names" | "namespace" | "kind">): boolean {
  return kind === "dynamic" || namespace !== undefined || names.some((name) => name !== "default");
}

/** A module that exports what a WebAssembly file does, for `import * as wasm from "./lib.wasm"`. */
export function convertWasm(bytes: Buffer): string {
  // Compiling runs nothing. The bytes are inlined because fetching them would need a top-level await.
  const module = new WebAssembly.Module(new Uint8Array(bytes));
  const sources = [...new Set(WebAssembly.Module.imports(module).map((each) => each.module))];
  const names = WebAssembly.Module.exports(module).map((each) => each.name);
  const imports = sources.map((source, index) => `${quote(source)}: from${index}`);
  return [
    `import { instantiate } from ${virtualSpecifier("runtime", "wasm")};`,
    ...sources.map((source, index) => `import * as from${index} from ${quote(source)};`),
    `const wasm = instantiate(${quote(bytes.toString("base64"))}, { ${imports.join(", ")} });`,
    ...names.map(
      (name, index) => `const $${index} = wasm[${quote(name)}]; export { $${index} as ${quote(name)} };`,
    ),
  ].join("\n");
}

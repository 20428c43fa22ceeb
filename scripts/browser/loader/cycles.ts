// A blob's URL exists only once its text does, so in an import cycle one module must name another that has no URL yet.
import type { StripPlan } from "../../strip/plan.ts";

export const blobUrl = (code: string): string =>
  URL.createObjectURL(new Blob([code], { type: "text/javascript" }));

export const pageNonce = (): string =>
  document.querySelector<HTMLScriptElement>("script[nonce]")?.nonce ?? "";

export function addImportMap(imports: Record<string, string>): void {
  const script = Object.assign(document.createElement("script"), {
    type: "importmap",
    text: JSON.stringify({ imports }),
    nonce: pageNonce(),
  });
  document.head.append(script);
  script.remove();
}

let mergesMaps: boolean | undefined;

/** Where the browser accepts a further import map, that closes the cycle, and all is as with native modules. */
export function canAddImportMap(): boolean {
  if (mergesMaps !== undefined) return mergesMaps;
  try {
    addImportMap({ "bivy-probe": import.meta.url });
    return (mergesMaps = Boolean(import.meta.resolve("bivy-probe")));
  } catch {
    return (mergesMaps = false);
  }
}

/** Elsewhere the importer that closes the cycle gets a proxy: a module with the same exports, filled in as the real one runs. */
export function proxyModuleFor(names: string[]): string {
  const declare = (name: string, index: number): string =>
    `let $${index}; export { $${index} as ${JSON.stringify(name)} };`;
  // Reading a `const` that has not been reached yet throws.
  const copy = (name: string, index: number): string =>
    `try { $${index} = from[${JSON.stringify(name)}]; } catch {}`;
  return blobUrl(
    `${names.map(declare).join("")}export function __fill(from) { ${names.map(copy).join("")} }`,
  );
}

/** Statements for the real module: `opening` goes first, and `step` after each of its own. */
export function proxyUpdateCode(proxy: string, { exports }: StripPlan): { opening: string; step: string } {
  const getters = exports.flatMap(([name, local]) =>
    local ? `get ${JSON.stringify(name)}() { return ${local}; }` : [],
  );
  return {
    opening: `import { __fill } from "${proxy}"; const __own = { ${getters.join()} }; __fill(__own);`,
    step: ";__fill(__own);",
  };
}

/** Stands in front of the real module, and fills in what has no local name: re-exports, and a default value. */
export function proxyFacade(real: string, proxy: string, names: string[]): string {
  const rest = names.includes("default") ? `export { default } from "${real}";` : "";
  return blobUrl(
    `import * as real from "${real}"; import { __fill } from "${proxy}"; __fill(real); export * from "${real}"; ${rest}`,
  );
}

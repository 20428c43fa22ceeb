// Runs in Node and in the browser.

export type Specifiers = Record<string, string>;

export interface ImportMap {
  imports?: Specifiers;
  scopes?: Record<string, Specifiers>;
  integrity?: Specifiers;
}

/** Whether a URL is in a folder that copy-deps wrote, such as vendor/preact@11.3.0-1a2b3c4d/. */
export function isVendored(url: string): boolean {
  return /(^|\/)vendor\/(@[^/]+\/)?[^/]+@[^/]+-[\da-f]{8}\//.test(url);
}

/** The URL that the map, on the page at `base`, gives a specifier in the module at `parent`. */
export function lookUp(map: ImportMap, specifier: string, parent: string, base: string): string | undefined {
  const scopes = Object.entries(map.scopes ?? {})
    .map(([scope, entries]) => ({ prefix: new URL(scope, base).href, entries }))
    .filter(({ prefix }) => covers(prefix, parent))
    .sort((a, b) => b.prefix.length - a.prefix.length);
  for (const entries of [...scopes.map((scope) => scope.entries), map.imports ?? {}]) {
    const keys = Object.keys(entries).filter((key) => covers(key, specifier));
    const key = keys.sort((a, b) => b.length - a.length)[0];
    if (key) return new URL(entries[key] + specifier.slice(key.length), base).href;
  }
}

function covers(key: string, name: string): boolean {
  return key === name || (key.endsWith("/") && name.startsWith(key));
}

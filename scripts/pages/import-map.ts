// Runs in Node and in the browser.

export type Specifiers = Record<string, string>;

export interface ImportMap {
  imports?: Specifiers;
  scopes?: Record<string, Specifiers>;
  integrity?: Specifiers;
}

/** Whether a URL is in a folder that copy-deps wrote, such as vendor/preact@11.3.0-1a2b3c4d/. Some hosts redirect "@" to "%40". */
export function isVendored(url: string): boolean {
  return /(^|\/)vendor\/(@[^/]+\/)?[^/]+@[^/]+-[\da-f]{8}\//.test(url.replaceAll("%40", "@"));
}

/** Whether an import map reads a key or a specifier as a URL, and not as a name. */
export function isUrlLike(specifier: string): boolean {
  return /^(\.{0,2}\/|[a-z][a-z\d+.-]*:)/i.test(specifier);
}

/** The URL that the map, on the page at `base`, gives a specifier in the module at `parent`. */
export function lookUp(map: ImportMap, specifier: string, parent: string, base: string): string | undefined {
  const scopes = Object.entries(map.scopes ?? {})
    .map(([scope, entries]) => ({ prefix: new URL(scope, base).href, entries }))
    .filter(({ prefix }) => covers(prefix, parent))
    .sort((a, b) => b.prefix.length - a.prefix.length);
  const wanted = normalize(specifier, parent);
  for (const entries of [...scopes.map((scope) => scope.entries), map.imports ?? {}]) {
    const [match] = Object.entries(entries)
      .map(([key, url]) => ({ key: normalize(key, base), url }))
      .filter(({ key }) => covers(key, wanted))
      .sort((a, b) => b.key.length - a.key.length);
    if (match) return new URL(match.url + wanted.slice(match.key.length), base).href;
  }
}

/** URLs are compared in full, so that "./src/a.js" on the page covers "../a.js" in a module. */
function normalize(specifier: string, base: string): string {
  try {
    return isUrlLike(specifier) ? new URL(specifier, base).href : specifier;
  } catch {
    return specifier;
  }
}

function covers(key: string, name: string): boolean {
  return key === name || (key.endsWith("/") && name.startsWith(key));
}

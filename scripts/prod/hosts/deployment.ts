// What the rules for every host have in common.

export interface Deployment {
  /** The URL path that dist/ is served under, with a slash at each end. */
  base: string;
  /** The finished index.html. */
  page: string;
  /** Every path in dist/. */
  files: string[];
  /** Those that hold a hash of the content. All are in assets/. */
  hashed: string[];
  /** To send with every page. A value is printable ASCII, with no `"`, `$` or backslash. */
  headers: Record<string, string>;
}

/** Matches what follows "assets/" in the path of a hashed file: a copied file, a chunk, or a folder of copies. */
export const HASHED = String.raw`(?:[^/]*-[0-9a-f]{8}(?:\.[^/.]*)?|[^/]*-[A-Z2-7]{8}\.(?:js|css)(?:\.map)?|[0-9a-f]{8}/.+)$`;

/** The project's own files in assets/, which can change under the same name. */
export function ownAssets({ files, hashed }: Deployment): string[] {
  const isHashed = new Set(hashed);
  return files.filter((file) => file.startsWith("assets/") && !isHashed.has(file));
}

/** Those that a rule would take for hashed, such as assets/report-20240101.pdf. */
export function lookalikes(site: Deployment): string[] {
  const pattern = new RegExp(`^assets/${HASHED}`);
  return ownAssets(site).filter((file) => pattern.test(file));
}

/** For a host that takes a rule for each file, and only so many: the hashed files, first those that the page names. */
export function mostUsed({ hashed, page }: Deployment, limit = Infinity): string[] {
  const used = hashed.filter((file) => !file.endsWith(".map"));
  return [...new Set([...used.filter((file) => page.includes(file)), ...used])].slice(0, limit);
}

export const FOREVER = "public, max-age=31536000, immutable";
export const REVALIDATE = "no-cache";

/** Matches a path whose last segment has an extension. Any other path may be a route. */
export const HAS_EXTENSION = String.raw`\.[^/.]+$`;

/** Types that servers in use still lack or get wrong. Browsers refuse a module or wasm with the wrong one. */
export const MIME_TYPES = Object.entries({
  avif: "image/avif",
  json: "application/json",
  map: "application/json",
  mjs: "text/javascript",
  wasm: "application/wasm",
  webmanifest: "application/manifest+json",
  webp: "image/webp",
  woff: "font/woff",
  woff2: "font/woff2",
});

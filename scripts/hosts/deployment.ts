// What the rules for every host have in common.

export interface Deployment {
  /** Whether the site is the sources with vendor/, and not dist/. */
  isUnbuilt?: boolean;
  /** The URL path that the site is served under, with a slash at each end. */
  base: string;
  /** The finished index.html. */
  page: string;
  /** The paths of its files. */
  files: string[];
  /** Those that hold a hash of the content. All are in one folder. */
  hashed: string[];
  /** To send with every page. A value is printable ASCII, with no `"`, `$` or backslash. */
  headers: Record<string, string>;
}

/** The folder of the hashed files, with its slash. */
export const hashedFolder = ({ isUnbuilt }: Deployment): string => (isUnbuilt ? "vendor/" : "assets/");

/** Matches the path of a hashed file. */
export const hashedPattern = (site: Deployment): string =>
  hashedFolder(site) + (site.isUnbuilt ? PACKAGE : ASSET);

const PACKAGE = String.raw`(?:@[^/]+/)?[^/]+@[^/]+-[0-9a-f]{8}/.+$`;
/** A copied file, a chunk, or a folder of copies. */
const ASSET = String.raw`(?:[^/]*-[0-9a-f]{8}(?:\.[^/.]*)?|[^/]*-[A-Z2-7]{8}\.(?:js|css)(?:\.map)?|[0-9a-f]{8}/.+)$`;

/** The other files in that folder, which can change under the same name. */
export function ownAssets(site: Deployment): string[] {
  const isHashed = new Set(site.hashed);
  return site.files.filter((file) => file.startsWith(hashedFolder(site)) && !isHashed.has(file));
}

/** Those that a rule would take for hashed, such as assets/report-20240101.pdf. */
export function hashedLookalikes(site: Deployment): string[] {
  const pattern = new RegExp(`^${hashedPattern(site)}`);
  return ownAssets(site).filter((file) => pattern.test(file));
}

/** For a host that takes a rule for each file, and only so many: the hashed files, first those that the page names. */
export function hashedFilesByPriority({ hashed, page }: Deployment, limit = Infinity): string[] {
  const used = hashed.filter((file) => !file.endsWith(".map") && !file.endsWith("/bivy.json"));
  return [...new Set([...used.filter((file) => page.includes(file)), ...used])].slice(0, limit);
}

export const FOREVER = "public, max-age=31536000, immutable";
export const REVALIDATE = "no-cache";

/** Matches a path whose last segment has an extension. Any other path may be a route. */
export const HAS_EXTENSION = String.raw`\.[^/.]+$`;

/** Types that servers in use still lack or get wrong. Browsers refuse a module or wasm with the wrong one. */
const MIME_TYPES = Object.entries({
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

/** Hosts take .ts for video, and so do not compress it. Any of them compresses plain text. */
export function sourceTypes({ isUnbuilt }: Deployment): [extension: string, type: string][] {
  return isUnbuilt ? ["jsx", "mts", "ts", "tsx"].map((extension) => [extension, "text/plain"]) : [];
}

export const mimeTypes = (site: Deployment): [extension: string, type: string][] => [
  ...MIME_TYPES,
  ...sourceTypes(site),
];

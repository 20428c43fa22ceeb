// What the rules for every host have in common.

export interface Site {
  /** The URL path that dist/ is served under, with a slash at each end. */
  base: string;
  /** The finished index.html. */
  page: string;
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

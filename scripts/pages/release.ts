// The manifest of an unbuilt release, which copy-deps writes and the loader reads. Runs in Node and in the browser.

export interface ReleaseManifest {
  /** The stamp of the page's block that belongs to this release. */
  stamp: string;
  /** The content key of each own file, by its URL from the web root. */
  files: Record<string, string>;
  /** Those that the browser loads by itself as the page starts, and may so take from its cache unasked. */
  native: string[];
}

/** The attribute that holds the stamp of a page's block. */
export const STAMP = "data-bivy-stamp";

/** The attribute that holds the manifest's URL, on a page with no loader. */
export const MANIFEST = "data-bivy-manifest";

/** Browsers fail requests beyond some limit: about 1,350 at once in Chromium. */
export const MAX_REQUESTS = 256;

/** Sent to `window` before an open page reloads for a newer release. `preventDefault()` keeps the page. */
export const OUTDATED_EVENT = "bivy:outdated";

/** In `sessionStorage`, what a tab last reloaded for. */
export const RELOADED = "bivy-reloaded";

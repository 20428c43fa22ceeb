// Checks each file against the manifest of the release that the page started with, as any cache on the way may be stale.
// A file that still differs when it comes from the server itself was edited there, or belongs to a newer release.
import type { ReleaseManifest } from "../../pages/release.ts";
import { contentKey } from "../../strip/plan.ts";
import { fetchCurrent, type Fetched, fetchText, withQuery } from "./fetch-current.ts";

/** The server has a newer release, and no longer the file that this page needs. */
export class OutdatedError extends Error {
  constructor() {
    super("This site has been updated");
  }
}

/** By URL. One that is missing or damaged is left out, and its files are taken as they come. */
export type Manifests = Record<string, ReleaseManifest>;

export async function fetchManifests(urls: string[]): Promise<Manifests> {
  const read = async (url: string): Promise<Manifests> => {
    try {
      const { stamp, files, native } = JSON.parse((await fetchText(url, "no-store"))!.text);
      return files ? { [url]: { stamp, files, native } } : {};
    } catch {
      return {};
    }
  };
  return Object.assign({}, ...(await Promise.all(urls.map(read))));
}

/** A manifest lies two folders below the web root. */
const urlInRelease = (name: string, manifest: string): string => new URL(`../../${name}`, manifest).href;

export class Release {
  readonly manifests: Promise<Manifests>;
  /** The URLs of what the browser loads by itself as the page starts. */
  readonly native: Promise<Set<string>>;
  /** The manifests, for a worker: they are here before any module runs. */
  loaded: Manifests = {};
  #urls = new Map<string, Promise<string>>();
  #keys: Promise<Map<string, string>>;
  #newerRelease?: Promise<string | undefined>;

  constructor(manifests: Promise<Manifests>) {
    this.manifests = manifests.then((all) => (this.loaded = all));
    this.native = manifests.then(
      (all) =>
        new Set(
          Object.entries(all).flatMap(([url, { native }]) => native.map((name) => urlInRelease(name, url))),
        ),
    );
    this.#keys = manifests.then(
      (all) =>
        new Map(
          Object.entries(all).flatMap(([url, { files }]) =>
            Object.entries(files).map(([name, key]) => [urlInRelease(name, url), key]),
          ),
        ),
    );
  }

  /** A name for the release that the server has now, if that is another. */
  newerRelease(): Promise<string | undefined> {
    return (this.#newerRelease ??= this.manifests.then(async (ours) => {
      const theirs = await fetchManifests(Object.keys(ours));
      this.#newerRelease = undefined;
      const text = JSON.stringify({ ...ours, ...theirs });
      return text === JSON.stringify(ours) ? undefined : contentKey(text);
    }));
  }

  async keyOf(url: string): Promise<string | undefined> {
    return (await this.#keys).get(url.replace(/[?#].*/, ""));
  }

  /** Whether a copy is this release's. So is any file that the manifest does not list. */
  async matches(url: string, copy?: Fetched): Promise<boolean> {
    const key = await this.keyOf(url);
    return !key || (copy?.response.ok === true && contentKey(copy.text) === key);
  }

  /** A source, also one that was edited on the server. */
  async fetch(url: string): Promise<Fetched | undefined> {
    return this.#verified(url, await fetchCurrent(url));
  }

  /** A file that is of use whatever its age, so that a cached copy which is the release's needs no request. */
  async fetchCached(url: string): Promise<Fetched | undefined> {
    let copy;
    for (const cache of ["force-cache", "reload", "no-store"] as const)
      if (await this.matches(url, (copy = await fetchText(url, cache)))) break;
    return copy;
  }

  /** For a file that the browser loads by itself: its own URL, or a new one if the cached copy is stale. */
  currentUrl(url: string, cache: RequestCache = "default"): Promise<string> {
    if (!this.#urls.has(url)) this.#urls.set(url, this.#findUrl(url, cache));
    return this.#urls.get(url)!;
  }

  async #findUrl(url: string, cache: RequestCache): Promise<string> {
    if (await this.matches(url)) return url;
    const copy = await fetchText(url, cache);
    const current = copy && (await this.#verified(url, copy));
    if (!current?.response.ok || current.text === copy!.text) return url;
    await fetchText(url, "reload");
    return withQuery(url, `v=${contentKey(current.text)}`);
  }

  async #verified(url: string, copy?: Fetched): Promise<Fetched | undefined> {
    if (await this.matches(url, copy)) return copy;
    const [current = copy, newerRelease] = await Promise.all([
      fetchText(url, "no-store"),
      this.newerRelease(),
    ]);
    if (newerRelease && !(await this.matches(url, current))) throw new OutdatedError();
    return current;
  }
}

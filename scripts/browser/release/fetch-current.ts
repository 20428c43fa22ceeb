// Gets a file as it is on the server now, without having it sent again if the browser's copy is still right.
import { concurrencyLimit } from "../../base/concurrency-limit.ts";
import { MAX_REQUESTS } from "../../pages/release.ts";
import { remember, stored } from "../loader/store.ts";

export interface Fetched {
  response: Response;
  text: string;
}

/** Many servers tell versions apart by the second, so they miss an edit made in the second of the one before. */
const MTIME_RESOLUTION = 2000;
/** With no storage it is not known when a copy was fetched, so any file this new is fetched again. */
const RECENT = 3_600_000;

/** A body is read at once, as until then it can hold a connection and the cache's entry. */
async function withBody(answer: Promise<Response | undefined>): Promise<Fetched | undefined> {
  try {
    const response = await answer;
    return response && { response, text: await response.text() };
  } catch {
    return undefined;
  }
}

/** The requests that the page's block made before this script arrived. */
const { __bivyAsked: asked = [] } = globalThis as { __bivyAsked?: [string, Promise<Response | undefined>][] };
const early = new Map(asked.map(([url, answer]) => [url, withBody(answer)]));
const queue = concurrencyLimit(MAX_REQUESTS);

/** Nothing, if the request fails. "no-store" also gets past a CDN, with a URL that it has not seen. */
export function fetchText(url: string, cache: RequestCache): Promise<Fetched | undefined> {
  const address = cache === "no-store" ? withQuery(url, `t=${Date.now()}`) : url;
  const answer = early.get(url) ?? queue(() => withBody(fetch(address, { cache })));
  early.delete(url);
  return answer;
}

export function withQuery(url: string, query: string): string {
  const made = new URL(url);
  made.search += made.search ? `&${query}` : query;
  return made.href;
}

/** How long a file had been unchanged when the server answered. NaN if the server does not say. */
function ageOf({ response: { headers } }: Fetched): number {
  const now = Date.parse(headers.get("date") ?? "") || Date.now();
  return now - Date.parse(headers.get("last-modified") ?? "");
}

export async function fetchCurrent(url: string): Promise<Fetched | undefined> {
  let fetched = await fetchText(url, "no-cache");
  if (!fetched?.response.ok || Number.isNaN(ageOf(fetched))) return fetched;
  const all = await stored;
  const wasUncertain = all ? Boolean(all.get(url)?.isInDoubt) : ageOf(fetched) < RECENT;
  if (wasUncertain) fetched = await fetchText(url, "reload");
  const isInDoubt = !fetched || ageOf(fetched) < MTIME_RESOLUTION;
  if (isInDoubt !== wasUncertain) await remember(url, { isInDoubt });
  return fetched;
}

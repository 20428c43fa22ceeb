// The project's own modules, as the server hands them out.
import { normalized } from "../../strip/plan.ts";
import type { Fetched } from "../release/fetch-current.ts";

/** A fault that the loader can explain. */
export class LoadError extends Error {}

export const isTypeScript = (url: string): boolean => /\.(m?ts|tsx)$/.test(new URL(url).pathname);
export const isStyle = (url: string): boolean => new URL(url).pathname.endsWith(".css");

/** The loader lies two folders below the web root, which may be on another origin than the page. */
export const isSiteUrl = (url: string): boolean =>
  [`${location.origin}/`, new URL("../../", import.meta.url).href].some((start) => url.startsWith(start));

/** A URL as a developer would name the file. */
export const shorten = (url: string, base: string): string =>
  decodeURI(url.replace(new URL(".", base).href, ""));

/** What is wrong with the answer to a request for a module, if anything. */
export function failureReason(response?: Response): string | undefined {
  if (!response) return "the request failed";
  if (!response.ok) return `HTTP ${response.status}`;
  if (response.headers.get("content-type")?.startsWith("text/html")) return "the server sent a page instead";
}

export function sourceIn(fetched: Fetched | undefined, url: string, base: string, importer?: string): string {
  const { response, text = "" } = fetched ?? {};
  const why = failureReason(response);
  if (!why) return normalized(text);
  const by = importer ? `, imported by ${shorten(importer, base)}` : "";
  throw new LoadError(
    `Cannot load ${shorten(url, base)}${by}: ${why}.\nCheck the path with its extension, and that the server hands out such files.`,
  );
}

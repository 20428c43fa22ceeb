// Fetches the project's own modules and drops their types.
import { recall, remember } from "./store.ts";
import type { Stripped } from "./strip.ts";
import { styleModule } from "./style-module.ts";

/** A fault that the loader can explain. */
export class LoadError extends Error {}

export const isTypeScript = (url: string): boolean => /\.m?ts$/.test(new URL(url).pathname);
export const isStyle = (url: string): boolean => new URL(url).pathname.endsWith(".css");

/** A URL as a developer would name the file. */
export const shorten = (url: string, base: string): string =>
  decodeURI(url.replace(new URL(".", base).href, ""));

// A variable, so that bundling leaves the import for the browser.
const STRIPPER = "./strip.js";
export const stripper = (): Promise<typeof import("./strip.ts")> => import(STRIPPER);

export async function fetchSource(url: string, base: string, importer?: string): Promise<string> {
  // Static servers tell changes apart by the second at best, and an edit must always show.
  const response = await fetch(url, { cache: "no-store" }).catch(() => undefined);
  const isPage = response?.headers.get("content-type")?.startsWith("text/html");
  if (response?.ok && !isPage) return response.text();
  const why = !response
    ? "the request failed"
    : response.ok
      ? "the server sent a page instead"
      : `HTTP ${response.status}`;
  const by = importer ? `, imported by ${shorten(importer, base)}` : "";
  throw new LoadError(
    `Cannot load ${shorten(url, base)}${by}: ${why}.\nCheck the path with its extension, and that the server hands out such files.`,
  );
}

export async function stripSource(
  url: string,
  source: string,
  base: string,
  isTyped = isTypeScript(url),
): Promise<Stripped> {
  const known = await recall(url, source);
  if (known) return known;
  const { strip } = await stripper();
  try {
    const stripped = strip(isStyle(url) ? styleModule(source) : source, isTyped);
    remember(url, source, stripped);
    return stripped;
  } catch (error) {
    const { message, loc } = error as Error & { loc?: { line: number } };
    const line = loc?.line ?? /:(\d+):\d+$/.exec(message)?.[1] ?? 1;
    const what = message.replace(/\s*(\(\d+:\d+\)|@?:\d+:\d+)$/, "");
    throw new LoadError(`Syntax error at ${shorten(url, base)}:${line}: ${what}\nCorrect it, and reload.`);
  }
}

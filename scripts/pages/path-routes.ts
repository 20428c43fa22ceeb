import { GENERATED_KEYS } from "./own-map.ts";
import type { Element } from "./page.ts";
import { openingTag } from "./tags.ts";

export const PATH_ROUTES: string = openingTag("meta", { name: "routes", content: "path" });

/** The `<base>` that copy-deps has put in a page. */
export const isGeneratedBase = ({ name, attributes }: Element): boolean =>
  name === "base" && GENERATED_KEYS in attributes;

/** The tags that switch src/lib/routes.ts to paths, and keep relative URLs working below them. */
export function pathRouteTags(base: string): string[] {
  return [openingTag("base", { href: base }), PATH_ROUTES];
}

/** Whether a path with no file behind it is a route of the app, rather than a missing file. */
export function isRoute(pathname: string): boolean {
  return !/^\/assets\/|\.[^/]*$/.test(pathname);
}

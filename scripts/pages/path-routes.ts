import { openingTag } from "./tags.ts";

/** The tags that switch src/lib/routes.ts to paths, and keep relative URLs working below them. */
export function pathRouteTags(base: string): string[] {
  return [openingTag("base", { href: base }), openingTag("meta", { name: "routes", content: "path" })];
}

/** Whether a path with no file behind it is a route of the app, rather than a missing file. */
export function isRoute(pathname: string): boolean {
  return !/^\/assets\/|\.[^/]*$/.test(pathname);
}

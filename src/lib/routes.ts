import { useLayoutEffect, useMemo, useState } from "preact/hooks";

/** A route is a list of segments, and any string is a valid segment. The start page is `[]`. */
export type Route = string[];

export interface Routes {
  current(): Route;
  /** What a link to the route points at; nothing for routes that have no URL. */
  href(route: Route): string | undefined;
  go(route: Route): void;
  /** Returns a function that ends the subscription. */
  subscribe(listener: () => void): () => void;
}

/** `#/2026-07-13/Anna`: needs no rule on the server. */
export const hashRoutes = (): Routes =>
  urlRoutes(
    () => location.hash.slice(1),
    (route) => `#/${route.map(encode).join("/")}`,
  );

/** `/app/2026-07-13/Anna/`: the last slash lets a server tell a route from a missing file. */
export function pathRoutes(): Routes {
  const root = new URL(".", document.baseURI).pathname;
  addEventListener("click", keepFragmentOnPage);
  return urlRoutes(
    () => location.pathname.slice(root.length).replace(/^index\.html$/, ""),
    (route) => root + route.map((segment) => `${encode(segment)}/`).join(""),
  );
}

/** The page's `<base>` would send `href="#top"` to the start page. */
function keepFragmentOnPage(event: MouseEvent): void {
  const link = (event.target as Element).closest?.<HTMLAnchorElement>('a[href^="#"]');
  if (!link || event.defaultPrevented || !isPlainClick(event)) return;
  event.preventDefault();
  location.hash = link.hash;
}

/** Path routes if the build has marked the page for them, and otherwise hash routes. */
export function pageRoutes(): Routes {
  if (typeof document === "undefined") return memoryRoutes(); // While prerendering.
  return document.querySelector('meta[name="routes"][content="path"]') ? pathRoutes() : hashRoutes();
}

/** For an app inside someone else's page, which must leave the URL alone. */
export function memoryRoutes(current: Route = []): Routes {
  const listeners = new Set<() => void>();
  return {
    current: () => current,
    href: () => undefined,
    go(route) {
      current = route;
      for (const listener of listeners) listener();
    },
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}

/** The current route. The component renders again when it changes. */
export function useRoute(routes: Routes): Route {
  const [, setCount] = useState(0);
  useLayoutEffect(() => routes.subscribe(() => setCount((count) => count + 1)), [routes]);
  const route = routes.current();
  return useMemo(() => route, [JSON.stringify(route)]);
}

/** Whether a click on a link is the app's to handle, and not a wish for a new tab. */
export const isPlainClick = (event: MouseEvent): boolean =>
  !(event.button || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey);

function urlRoutes(read: () => string, href: (route: Route) => string): Routes {
  const current = (): Route => read().split("/").filter(Boolean).map(decode);
  const own = memoryRoutes();
  return {
    current,
    href,
    go(route) {
      if (href(route) === href(current())) return;
      history.pushState(null, "", new URL(href(route), location.href));
      own.go(route);
    },
    subscribe(listener) {
      const unsubscribe = own.subscribe(listener);
      addEventListener("popstate", listener);
      return () => {
        unsubscribe();
        removeEventListener("popstate", listener);
      };
    },
  };
}

/**
 * "a/b" → "a~2Fb", ".." → "~2E~2E", "" → "~"
 * Percent escapes will not do: browsers resolve %2E%2E, and servers refuse %2F and its like.
 */
function encode(segment: string): string {
  const escaped = segment.replace(/[^\w -]/gu, (character) => {
    const hex = character.charCodeAt(0).toString(16).toUpperCase();
    if (character < "\x80") return `~${hex.padStart(2, "0")}`;
    return /\p{Cs}/u.test(character) ? `~u${hex}` : character;
  });
  return encodeURIComponent(escaped) || "~";
}

function decode(segment: string): string {
  try {
    return decodeURIComponent(segment)
      .replace(/^~$/, "")
      .replace(/~([\dA-F]{2})|~u([\dA-F]{4})/g, (_, short, long) =>
        String.fromCharCode(parseInt(short ?? long, 16)),
      );
  } catch {
    // A mistyped URL is a route like any other, which the app will not know.
    return segment;
  }
}

// oxlint-disable -- TypeScript has written this. See scripts/starter/pack/lib-types.test.ts.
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
export declare const hashRoutes: () => Routes;
/** `/app/2026-07-13/Anna/`: the last slash lets a server tell a route from a missing file. */
export declare function pathRoutes(): Routes;
/** Path routes if the build has marked the page for them, and otherwise hash routes. */
export declare function pageRoutes(): Routes;
/** For an app inside someone else's page, which must leave the URL alone. */
export declare function memoryRoutes(current?: Route): Routes;
/** The current route. The component renders again when it changes. */
export declare function useRoute(routes: Routes): Route;
/** Whether a click on a link is the app's to handle, and not a wish for a new tab. */
export declare const isPlainClick: (event: MouseEvent) => boolean;

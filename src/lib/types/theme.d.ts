// oxlint-disable -- TypeScript has written this. See scripts/starter/pack/lib-types.test.ts.
export type Theme = "light" | "dark" | "system";
/** The remembered theme, and a function to change it. It goes on `element` as `data-theme`, for CSS to act on. */
export declare function useTheme(element?: HTMLElement): [Theme, (theme: Theme) => void];

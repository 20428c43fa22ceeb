import { useLayoutEffect, useState } from "preact/hooks";

export type Theme = "light" | "dark" | "system";

/** A script in the page's head can read this too, to set the theme before the first paint. */
const STORAGE_KEY = "bivy-theme";

/** The remembered theme, and a function to change it. It goes on `element` as `data-theme`, for CSS to act on. */
export function useTheme(element?: HTMLElement): [Theme, (theme: Theme) => void] {
  const [theme, setTheme] = useState<Theme>(() => (element ? recall() : "system"));
  useLayoutEffect(() => element?.setAttribute("data-theme", theme), [element, theme]);

  function choose(next: Theme): void {
    setTheme(next);
    try {
      localStorage.setItem(STORAGE_KEY, next);
    } catch {
      // With storage blocked, the choice lasts until the page is left.
    }
  }
  return [theme, choose];
}

function recall(): Theme {
  try {
    const stored = localStorage.getItem(STORAGE_KEY);
    return stored === "light" || stored === "dark" ? stored : "system";
  } catch {
    return "system";
  }
}

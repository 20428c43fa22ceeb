// Runs in Node and in the browser.

/** Writes `image-set("a.png" 1x)` as `image-set(url("a.png") 1x)`, so that all of a sheet's URLs look alike. */
export function withPlainImageSets(css: string): string {
  return css.replace(/image-set\([^;{}]*/gi, (set) =>
    set.replace(/(?<=(?:-set\(|,)\s*)(["'])(?!data:).*?\1/gi, "url($&)"),
  );
}

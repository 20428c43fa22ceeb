/** Adds a sheet to the page at once, so that the importer can rely on it. A worker or a server has no page. */
export function addStyle(css: string, name: string): string {
  if (typeof document === "undefined") return css;
  const style = document.createElement("style");
  style.dataset.file = name;
  style.nonce = document.querySelector<HTMLElement>("[nonce]")?.nonce ?? "";
  style.textContent = css;
  document.head.append(style);
  return css;
}

export function makeSheet(css: string): CSSStyleSheet {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(css);
  return sheet;
}

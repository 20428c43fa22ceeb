// Swaps stylesheets under `npm start`.

const pathOf = (url: string): string => decodeURIComponent(new URL(url, location.href).pathname);

/** The old sheet stays until the new one has loaded, so nothing flashes. */
export function swapStyles(urls: string[]): void {
  const sheets = [
    ...document.querySelectorAll<HTMLLinkElement>('link[rel~="stylesheet"][href], style[data-href]'),
  ];
  const urlOf = (sheet: HTMLLinkElement): URL => new URL(sheet.dataset.href ?? sheet.href);
  const own = sheets.filter((sheet) => urlOf(sheet).origin === location.origin && !sheet.dataset.stale);
  const named = own.filter((sheet) => urls.map(pathOf).includes(pathOf(urlOf(sheet).href)));
  // A sheet that the page does not name may be imported by any that it does.
  for (const old of named.length >= urls.length ? named : own) {
    const href = `${urlOf(old).pathname}?${Date.now()}`;
    const fresh = old.rel
      ? (old.cloneNode() as HTMLLinkElement)
      : Object.assign(document.createElement("link"), { rel: "stylesheet" });
    const link = Object.assign(fresh, { href });
    if (old.dataset.href) link.dataset.href = old.dataset.href;
    link.onload = link.onerror = () => old.remove();
    old.dataset.stale = "true";
    old.after(link);
    // A sheet that is switched off is not fetched, and so never loads.
    if (old.disabled) old.remove();
  }
}

const importedSheets = (): HTMLLinkElement[] => [
  ...document.querySelectorAll<HTMLLinkElement>("[data-href]:is(style, link)"),
];

/** A sheet that a save imports is added last. Call this before, and its result after, to move such sheets to their place. */
export function keepSheetOrder(orders: string[][]): () => void {
  const old = new Set(importedSheets());
  return () => {
    const sheets = new Map(importedSheets().map((sheet) => [pathOf(sheet.dataset.href!), sheet]));
    for (const [path, sheet] of [...sheets].filter(([, each]) => !old.has(each)).reverse()) {
      const order = orders.map((urls) => urls.map(pathOf)).find((paths) => paths.includes(path)) ?? [];
      const next = order.slice(order.indexOf(path) + 1).find((each) => sheets.has(each));
      if (next) sheets.get(next)!.before(sheet);
    }
  };
}

// Swaps a stale stylesheet for the current one. A reload would not do, as Firefox keeps sheets in memory through it.

const loaded = (link: HTMLLinkElement): Promise<boolean> =>
  new Promise((done) => Object.assign(link, { onload: () => done(true), onerror: () => done(false) }));

/** Whether the page has such a sheet, and lets it be replaced. */
export async function replaceSheet(url: string, href: string): Promise<boolean> {
  const link = [...document.querySelectorAll("link")].find((each) => each.href === url && each.sheet);
  if (link) {
    // The old one stays until the new one is there, so that the page is never bare.
    const fresh = Object.assign(link.cloneNode() as HTMLLinkElement, { href });
    link.after(fresh);
    ((await loaded(fresh)) ? link : fresh).remove();
    return true;
  }
  const rule = importRules().find(({ styleSheet }) => styleSheet?.href === url);
  if (!rule) return false;
  // A rule tells nobody when it has loaded, so a tag fetches its sheet first.
  const ahead = Object.assign(document.createElement("link"), { rel: "stylesheet", media: "not all", href });
  await loaded(document.head.appendChild(ahead));
  const parent = rule.parentStyleSheet!;
  const index = [...parent.cssRules].indexOf(rule);
  parent.insertRule(
    rule.cssText.replace(/url\(".*?"\)/, () => `url(${JSON.stringify(href)})`),
    index,
  );
  parent.deleteRule(index + 1);
  ahead.remove();
  return true;
}

function importRules(): CSSImportRule[] {
  const rules: CSSImportRule[] = [];
  // A Set's loop also visits what is added on the way.
  const sheets = new Set(document.styleSheets);
  for (const sheet of sheets) {
    try {
      for (const rule of sheet.cssRules) {
        if (!(rule instanceof CSSImportRule && rule.styleSheet)) continue;
        rules.push(rule);
        sheets.add(rule.styleSheet);
      }
    } catch {
      // The rules of a sheet from another origin are hidden.
    }
  }
  return rules;
}

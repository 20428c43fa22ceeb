// The stylesheets that a page links.
import { integrityOf, isFile } from "../../base/files.ts";
import { fileOfUrl, isAbsoluteUrl, relativeUrl } from "../../base/paths.ts";
import type { Edit } from "../../base/text.ts";
import { bundleStyle } from "../../formats/convert/styles.ts";
import { type Element, isStylesheet, type Page } from "../../pages/page.ts";
import { openingTag } from "../../pages/tags.ts";
import { ASSETS, type BuiltSite, urlFrom } from "../site.ts";

/** Up to this many bytes, styles go inside the page, so that prerendered content shows with the first response. */
const INLINE_LIMIT = 30_000;

export function sheetsOf(page: Page): { link: Element; file: string }[] {
  return page.elements.flatMap((link) => {
    const file = isStylesheet(link) && fileOfUrl(link.attributes.href ?? "", page.referrer, page.web);
    return file && isFile(file) ? { link, file } : [];
  });
}

export function styleTag(css: string, { media }: Element["attributes"]): string {
  return `${openingTag("style", { media })}${css.trim().replace(/<\/style/gi, "\\3c/style")}</style>`;
}

export async function pageStyles(site: BuiltSite, page: Page): Promise<Edit[]> {
  const { context } = site;
  const { settings } = context.project;
  const sheets = sheetsOf(page);
  const render = (file: string, urlOf: (name: string) => string): Promise<string> =>
    bundleStyle(context, file, {
      urlOf: (asset) => urlOf(site.copy(asset)),
      onSheet: (sheet) => site.credit(sheet),
      minify: true,
    });

  const inline = await Promise.all(sheets.map(({ file }) => render(file, (name) => urlFrom(page, name))));
  const forbidsInline =
    settings.csp &&
    (settings.csp["style-src"] ?? settings.csp["default-src"])?.includes("'unsafe-inline'") === false;
  const fits = !page.isFragment && !forbidsInline && inline.join("").length <= INLINE_LIMIT;
  const edits = sheets.map(async ({ link, file }, index): Promise<Edit> => {
    // A link with other attributes, such as an id, may be one that a script switches.
    const isPlain = Object.entries(link.attributes).every(
      ([name, value]) => ["href", "media", "type"].includes(name) || value === "stylesheet",
    );
    if (fits && isPlain) return { ...link, text: styleTag(inline[index]!, link.attributes) };
    const css = await render(file, (name) => relativeUrl(ASSETS, name));
    return {
      ...link,
      text: openingTag("link", {
        ...link.attributes,
        href: urlFrom(page, site.emit(file, css)),
        integrity: integrityOf(css),
        // Browsers check a file from another origin only if it is asked for in this way.
        ...(isAbsoluteUrl(page.web.url) && { crossorigin: "" }),
      }),
    };
  });
  return Promise.all(edits);
}

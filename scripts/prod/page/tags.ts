import { fileOfUrl } from "../../base/paths.ts";
import type { Edit } from "../../base/text.ts";
import { type Element, isClassic, isGenerated, type Page } from "../../pages/page.ts";
import { openingTag } from "../../pages/tags.ts";
import { isShippable } from "../named-files.ts";

function urlAttributes(element: Element): string[] {
  const { name, attributes } = element;
  if (name === "script") return isClassic(element) ? ["src"] : [];
  if (name === "link")
    return /icon\b/i.test(attributes.rel ?? "") || attributes.as === "font" ? ["href"] : [];
  return ["img", "source", "video", "audio", "track"].includes(name) ? ["src", "srcset", "poster"] : [];
}

/** Points images, media and classic scripts at the URLs that `ship` gives them. */
export async function relinkTags(
  page: Page,
  ship: (file: string) => string | Promise<string>,
): Promise<Edit[]> {
  const edits: Edit[] = [];
  for (const element of page.elements.filter((each) => !isGenerated(page, each))) {
    const attributes = { ...element.attributes };
    for (const name of urlAttributes(element).filter((each) => attributes[each])) {
      const parts = name === "srcset" ? attributes[name]!.split(/([\s,]+)/) : [attributes[name]!];
      const relinked = parts.map(async (url) => {
        const file = fileOfUrl(url, page.referrer, page.web);
        return file && isShippable(file, page.web.folder)
          ? (await ship(file)) + (/#.*/.exec(url)?.[0] ?? "")
          : url;
      });
      attributes[name] = (await Promise.all(relinked)).join("");
    }
    if (Object.keys(attributes).some((name) => attributes[name] !== element.attributes[name])) {
      edits.push({
        start: element.start,
        end: element.inner.start,
        text: openingTag(element.name, attributes),
      });
    }
  }
  return edits;
}

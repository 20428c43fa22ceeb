// The project's other files: those that a page's tags load, and those that its text or code names.
import path from "node:path";
import { isFile } from "../project/files.ts";
import { type Edit, type Element, isGenerated, openingTag, type Page, typeOf } from "../project/page.ts";
import { fileOfUrl, isInside, isTypeScript, relative } from "../project/paths.ts";
import { filesMatching } from "../project/scan.ts";

function urlAttributes(element: Element): string[] {
  const { name, attributes } = element;
  if (name === "script") return /^(|\w+\/javascript)$/.test(typeOf(element)) ? ["src"] : [];
  if (name === "link") return /icon\b/i.test(attributes.rel ?? "") ? ["href"] : [];
  return ["img", "source", "video", "audio", "track"].includes(name) ? ["src", "srcset", "poster"] : [];
}

/** Points images, media and classic scripts at the URLs that `ship` gives them. */
export async function relinkTags(
  page: Page,
  root: string,
  ship: (file: string) => string | Promise<string>,
): Promise<Edit[]> {
  const edits: Edit[] = [];
  for (const element of page.elements.filter((each) => !isGenerated(page, each))) {
    const attributes = { ...element.attributes };
    for (const name of urlAttributes(element).filter((each) => attributes[each])) {
      const parts = name === "srcset" ? attributes[name]!.split(/([\s,]+)/) : [attributes[name]!];
      const relinked = parts.map(async (url) => {
        const file = fileOfUrl(url, page.file, root);
        return file && isShippable(file, root) ? (await ship(file)) + (/#.*/.exec(url)?.[0] ?? "") : url;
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

// A path between quotes or in url(), perhaps with computed parts: "data/a.json", `images/${name}.png`.
const PATH = /(?<=["'`(])(?:[^"'`()<>\n\\$?#]|\$\{[^{}]*\}){1,200}\.[a-z\d]{2,12}(?=["'`)?#])/gi;

/** The project's files that a text names by their URL from `referrer`, each with the spelling that names it. */
export function filesNamedIn(
  text: string,
  referrer: string,
  root: string,
): [written: string, file: string][] {
  return [...text.matchAll(PATH)].flatMap(([written]) => {
    const isPattern = written.includes("${");
    // With no folder before the computed part, a pattern would cover the whole project.
    const place =
      (!isPattern || /^[^$]*\w\//.test(written)) &&
      fileOfUrl(written.replace(/\$\{[^}]*\}/g, "*"), referrer, root);
    const files = !place ? [] : isPattern ? filesMatching(place) : [place];
    return files.filter((file) => isShippable(file, root)).map((file): [string, string] => [written, file]);
  });
}

function isShippable(file: string, root: string): boolean {
  const isPrivate = /(^|\/)\.|^(dist\/|package(-lock)?\.json$|tsconfig\.json$)/.test(relative(root, file));
  return isInside(root, path.resolve(file)) && !isPrivate && !isTypeScript(file) && isFile(file);
}

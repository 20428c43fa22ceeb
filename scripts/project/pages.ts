// Which pages a project has: index.html, those of the "pages" setting, and its fragments.
import fs from "node:fs";
import path from "node:path";
import { isFile, isFolder } from "../base/files.ts";
import { isCode, isInside, relative, urlOfFile } from "../base/paths.ts";
import { Problem } from "../base/problem.ts";
import { FRAGMENT } from "../pages/fragments.ts";
import { type Page, parsePage, readPage } from "../pages/page.ts";
import { entryScripts } from "../pages/page-scripts.ts";
import { openingTag } from "../pages/tags.ts";
import { USE_FRAGMENTS } from "../pages/templates.ts";
import type { Project } from "./project.ts";

export function readPages(project: Project): Page[] {
  const { root, web, settings } = project;
  const fragments = readFragments(project);
  const index = relative(root, path.join(web.folder, "index.html"));
  const listed = new Set(settings.pages.map((name) => path.posix.normalize(name)));
  const isIndexWanted = isFile(path.join(root, index)) || listed.size + fragments.length === 0;

  const pages = [...new Set([...(isIndexWanted ? [index] : []), ...listed])].flatMap((name) => {
    const file = path.join(root, name);
    if (!isFile(file))
      throw new Problem(`There is no ${name} in ${root}.`, remedyForAbsent(name, listed, root));
    if (!isInside(web.folder, file))
      throw new Problem(
        `${name}, in the "pages" setting in package.json, is outside the web root.`,
        USE_FRAGMENTS,
      );
    if (fragments.some((fragment) => fragment.file === file) && listed.has(name))
      throw new Problem(
        `${name} is both in "pages" and in "fragments" in package.json.`,
        'Take it out of "pages".',
      );
    const page = readPage(file, name, web);
    // A server's site may have an index.html that is none of Bivy's business.
    const isForeign =
      fragments.length > 0 && !listed.has(name) && !page.block && entryScripts(page).length === 0;
    return isForeign || fragments.some((fragment) => fragment.file === file) ? [] : page;
  });
  return [...pages, ...fragments];
}

/** With fragments, a project needs no page, so one outside the web root is no error. */
export function ignoredPageWarnings({ root, web }: Project): string[] {
  const [own, served] = [root, web.folder].map((folder) => path.join(folder, "index.html"));
  if (!isFile(own!) || isFile(served!)) return [];
  return [
    `index.html is ignored, as it is outside the web root.\nMove it to ${relative(root, served!)}, or delete it.`,
  ];
}

function remedyForAbsent(name: string, listed: Set<string>, root: string): string {
  if (listed.has(name)) return 'Correct the "pages" setting in package.json.';
  if (isFile(path.join(root, "index.html")))
    return `Only the web root is served, so move index.html and your sources into ${path.posix.dirname(name)}/.`;
  return 'Make one there. If a server renders your pages, use the "fragments" setting instead: see docs/servers.md.';
}

function readFragments({ root, web, settings }: Project): Page[] {
  return Object.entries(settings.fragments).map(([given, listed]) => {
    const name = path.posix.normalize(given);
    const file = path.join(root, name);
    const content = isFile(file) ? fs.readFileSync(file, "utf8") : "";
    if (isFolder(file) || (content.trim() && !content.includes(`name="${FRAGMENT}"`))) {
      throw new Problem(
        `${name}, a key of the "fragments" setting in package.json, exists and is not Bivy's. Bivy would replace all of it.`,
        "Name a new file there, such as templates/bivy.html, and include that file in your template's head.",
      );
    }
    const tags = [...new Set(listed)].map((entry) => {
      const place = path.join(root, entry);
      const where = `"${entry}", listed for ${name} in the "fragments" setting in package.json`;
      if (!isFile(place))
        throw new Problem(`Cannot find ${where}.`, "Give its path from the folder of package.json.");
      if (!isInside(web.folder, place))
        throw new Problem(
          `${where}, is outside the web root.`,
          `Move it into ${settings.webRoot}, which is served.`,
        );
      const url = urlOfFile(place, web);
      if (isCode(place)) return `${openingTag("script", { type: "module", src: url })}</script>`;
      if (place.endsWith(".css")) return openingTag("link", { rel: "stylesheet", href: url });
      throw new Problem(`${where}, is not a module or a stylesheet.`, "List only .ts, .js and .css files.");
    });
    const referrer = path.join(web.folder, "index.html");
    return { ...parsePage(`${tags.join("\n")}\n`, name), file, referrer, web, isFragment: true };
  });
}

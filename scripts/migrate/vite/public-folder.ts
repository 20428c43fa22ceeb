// Vite serves public/ from the site's root, and puts `base` before rooted URLs. Bivy serves each file from where it lies.
import fs from "node:fs";
import path from "node:path";
import type { SourceText } from "../../advice/finding.ts";
import { isText, PATH } from "../../advice/pages/urls.ts";
import { hasContent, isFile, isFolder, stat } from "../../base/files.ts";
import { fileOfUrl, isInside, relative, relativeUrl } from "../../base/paths.ts";
import { applyEdits, type Edit } from "../../base/text.ts";
import { readModule } from "../../js/record.ts";
import type { Module, Scan } from "../../project/module.ts";
import type { Draft } from "../draft.ts";

/** Moves the folder's files up beside the page, and has the build copy them. */
export function movePublicFiles(draft: Draft, folder: string | undefined): void {
  const { web } = draft.project;
  if (!folder || !isFolder(folder) || isInside(folder, web.folder) || !isInside(draft.root, folder)) return;
  const names = fs
    .readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((name) => name.replaceAll(path.sep, "/"));
  const copied = new Set<string>();
  for (const name of names.filter((each) => isFile(path.join(folder, each))).sort()) {
    const [from, to] = [path.join(folder, name), path.join(web.folder, name)];
    const top = name.replace(/\/.*/, "/");
    const isTaken = stat(to)
      ? !hasContent(to, fs.readFileSync(from))
      : top !== name && isFile(path.join(web.folder, top.slice(0, -1)));
    if (isTaken || /^(dist\/|node_modules\/|\.git\/|package(-lock)?\.json$)/.test(name)) {
      const what = `could not move to ${relative(draft.root, to)}, as that name is taken.`;
      draft.note(
        "public-taken",
        { file: from, code: "" },
        0,
        what,
        "Move it there under another name, and correct its URLs. Or delete it.",
      );
      continue;
    }
    draft.moves.set(from, to);
    // A folder that it shares with other files is not copied whole.
    copied.add(stat(path.join(web.folder, top)) ? name : top);
  }
  // The build copies all of a web root by itself.
  if (copied.size > 0 && web.folder === draft.root) draft.set("copy", [...copied]);
}

/** Takes "public/" out of paths that led there. With `isRelative`, a page's and a sheet's rooted URLs work under any path. */
export function correctUrls(
  draft: Draft,
  scans: Scan[],
  folder: string | undefined,
  isRelative: boolean,
): void {
  const { web } = draft.project;
  const moved = new Set(draft.moves.values());
  const sheets = [...draft.names].filter((name) => name.endsWith(".css")).map(draft.at);
  const modules = scans.flatMap(({ modules }) => [...modules.keys()]).filter(draft.has);
  const pages = scans.flatMap(({ page }) => (page.isFragment ? [] : page.file));
  for (const file of new Set([...pages, ...sheets, ...modules])) {
    if (draft.moves.has(file)) continue;
    const code = draft.read(file);
    const isModule = !pages.includes(file) && !file.endsWith(".css");
    const source = (): SourceText | Pick<Module, "file" | "code" | "record"> =>
      isModule ? { file, code, record: readModule(file, code) } : { file, code };
    const edits = [...code.matchAll(PATH)].flatMap(({ 0: url, index: start }): Edit | [] => {
      const referrer = [file, path.join(web.folder, "index.html")].find((each) =>
        draft.moves.has(fileOfUrl(url, each, web)!),
      );
      const target = fileOfUrl(url, referrer ?? file, web)!;
      const place = draft.moves.get(target) ?? target;
      const isRooted = url.startsWith("/");
      const staysRooted = isRooted && (isModule || !isRelative);
      const isWanted = referrer || (isRooted && !staysRooted && (moved.has(place) || isFile(place)));
      if (!isWanted || (referrer && !folder) || !isText(source(), start)) return [];
      const text = staysRooted
        ? relativeUrl(web.folder, place).slice(1)
        : relativeUrl(path.dirname(referrer ?? file), place);
      return { start, end: start + url.length, text };
    });
    if (edits.length > 0 && draft.canEdit(file)) draft.write(file, applyEdits(code, edits));
  }
}

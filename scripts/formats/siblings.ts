import path from "node:path";
import { stat } from "../project/files.ts";
import { relative } from "../project/paths.ts";
import type { Context } from "./context.ts";

const NEVER_FETCHED =
  /\.(map|[cm]?ts|md|flow|scss|less|node)$|(^|\/)(package|bower)\.json$|(^|\/)(licen[cs]e|readme|changelog)[^/]*$|(^|\/)(tests?|examples?|demos?|docs?)\//i;
const SMALL_FOLDER = { files: 60, bytes: 1e6 };

/**
 * The files that a script may fetch from its own folder by a computed URL: all of a small folder, and of a large one
 * those whose name, ending or first folder stands in one of its strings.
 */
export function siblingsOf({ inputs }: Context, file: string): string[] {
  const folder = path.dirname(file);
  const files = inputs
    .list(folder)
    .filter((each) => each !== file && !NEVER_FETCHED.test(relative(folder, each)));
  const bytes = (): number => files.reduce((sum, each) => sum + stat(each)!.size, 0);
  if (files.length <= SMALL_FOLDER.files && bytes() <= SMALL_FOLDER.bytes) return files;

  const literals = inputs.text(file).matchAll(/["'`}](?:\.?\/)?([\w.@/-]{3,})(?=["'`$?])/g);
  const words = new Set([...literals].map((match) => match[1]!));
  const endings = [...words].filter((word) => /^[.-][\w.-]+\.\w+$/.test(word) && word !== ".min.js");
  return files.filter((each) => {
    const name = relative(folder, each);
    const folders = [...name.matchAll(/\//g)].map(({ index }) => name.slice(0, index + 1));
    return (
      [name, ...folders].some((part) => words.has(part)) || endings.some((ending) => name.endsWith(ending))
    );
  });
}

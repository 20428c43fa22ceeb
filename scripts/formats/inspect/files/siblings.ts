import path from "node:path";
import { stat } from "../../../base/files.ts";
import { isCode, relative } from "../../../base/paths.ts";
import { lastName, stringOf } from "../../../js/nodes.ts";
import { ModuleRecord } from "../../../js/record.ts";
import type { Inputs } from "../../resolve/inputs.ts";

const NEVER_FETCHED =
  /\.(map|[cm]?ts|md|flow|scss|less|node)$|(^|\/)(package|bower)\.json$|(^|\/)(licen[cs]e|readme|changelog)[^/]*$|(^|\/)(tests?|examples?|demos?|docs?)\//i;
const SMALL_FOLDER = { files: 60, bytes: 1e6 };

/**
 * The files that a script may fetch from its own folder by a computed URL: all of a small folder, and of a large one
 * those whose name, ending or first folder stands in one of its strings.
 */
export function siblingsOf(inputs: Inputs, file: string): string[] {
  const folder = path.dirname(file);
  const files = inputs
    .list(folder)
    .filter((each) => each !== file && !NEVER_FETCHED.test(relative(folder, each)));
  const bytes = (): number => files.reduce((sum, each) => sum + stat(each)!.size, 0);
  if (files.length <= SMALL_FOLDER.files && bytes() <= SMALL_FOLDER.bytes) return files;

  const words = new Set(
    inputs
      .record(file)
      .strings.map((text) => text.replace(/^\.?\/|\?.*/gs, ""))
      .filter((text) => text.length >= 3),
  );
  const endings = [...words].filter((word) => /^[.-][\w.-]+\.\w+$/.test(word) && word !== ".min.js");
  const named = files.filter((each) => {
    const name = relative(folder, each);
    const folders = [...name.matchAll(/\//g)].map(({ index }) => name.slice(0, index + 1));
    return (
      [name, ...folders].some((part) => words.has(part)) || endings.some((ending) => name.endsWith(ending))
    );
  });
  // A worker among them needs the modules that it imports. A Set's loop also visits what is added on the way.
  const found = new Set(named);
  for (const each of found) {
    const { specifiers = [], dynamicImports = [] } = isCode(each) ? inputs.record(each) : {};
    const parts = [...specifiers, ...dynamicImports].flatMap((specifier) =>
      specifier?.startsWith(".") ? path.join(path.dirname(each), specifier) : [],
    );
    for (const part of parts) if (part === file || files.includes(part)) found.add(part);
  }
  return [...found];
}

interface Fetches {
  /** The URLs in its calls of `importScripts`. */
  imported: string[];
  /** Whether it fetches files by computed URLs. */
  fetchesMore: boolean;
  startsWorker: boolean;
}

/** How a script that is shipped as it is gets other files. */
export function fetchesOf(record: ModuleRecord): Fetches {
  const isWorthParsing = /importScripts|currentScript|\.wasm|Worker\b/.test(record.code);
  if (!isWorthParsing) return { imported: [], fetchesMore: false, startsWorker: false };
  const { nodesOf } = record.syntax;
  const urls = nodesOf("CallExpression").flatMap((call) =>
    lastName(call.callee) === "importScripts" ? call.arguments.map(stringOf) : [],
  );
  return {
    imported: urls.filter((url) => url !== undefined),
    fetchesMore:
      urls.includes(undefined) ||
      record.allMembers.includes("currentScript") ||
      record.strings.some((text) => text.endsWith(".wasm")),
    startsWorker: nodesOf("NewExpression").some(({ callee }) => lastName(callee).endsWith("Worker")),
  };
}

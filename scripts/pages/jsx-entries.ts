// The loader needs the JSX options for a source that was edited on the server, and cannot read tsconfig.json. Those
// that are not the defaults ride in the import map, which reaches workers too. Runs in Node and in the browser.
//   "bivy:jsx:": "data:,importSource=react",  "bivy:jsx:./admin/": "data:,runtime=classic&factory=h"
import { DEFAULT_JSX, type JsxOptions } from "../base/jsx.ts";
import type { ImportMap, Specifiers } from "./import-map.ts";

const KEY = "bivy:jsx:";
const VALUE = "data:,";

/** One entry for all `modules`, which are by URL. If they differ, one for each folder, and for each file unlike its folder. */
export function jsxEntries(modules: [url: string, options: JsxOptions][]): Specifiers {
  const values = modules.map(([url, options]) => {
    const changed = Object.entries(options).filter(
      ([name, value]) => value !== Reflect.get(DEFAULT_JSX, name),
    );
    return [url, VALUE + new URLSearchParams(changed)] as const;
  });
  const first = values[0]?.[1] ?? VALUE;
  if (values.every(([, value]) => value === first)) return first === VALUE ? {} : { [KEY]: first };
  const entries: Specifiers = {};
  for (const [url, value] of values)
    if ((entries[KEY + url.replace(/[^/]*$/, "")] ??= value) !== value) entries[KEY + url] = value;
  return entries;
}

/** The options of the module at `url`, on the page at `base`. Nothing for one that cannot hold JSX. */
export function jsxOptionsAt({ imports = {} }: ImportMap, url: string, base: string): JsxOptions | undefined {
  if (!/\.[jt]sx$/.test(new URL(url).pathname)) return;
  const [nearest] = Object.keys(imports)
    .filter((key) => key.startsWith(KEY))
    .map((key) => ({ key, prefix: key === KEY ? "" : new URL(key.slice(KEY.length), base).href }))
    .filter(({ prefix }) => url.startsWith(prefix))
    .sort((a, b) => b.prefix.length - a.prefix.length);
  const given = new URLSearchParams(nearest && imports[nearest.key]!.slice(VALUE.length));
  return { ...DEFAULT_JSX, ...Object.fromEntries(given) };
}

// The package runs its commands from one bundle, and so needs few of the sources and packages that went into it.
import path from "node:path";
import type { Files } from "../../base/files.ts";
import { HOME } from "../../base/paths.ts";
import { readModule } from "../../js/record.ts";
import { usageOf } from "../edit/usage.ts";

type Dependencies = Record<string, string>;

const ENTRY = "scripts/command-line.ts";
/** These run outside the bundle: before it, in a browser, or in another process. */
const RUN_OUTSIDE = /^scripts\/(bootstrap|browser|strip)\/.*(?<!\.d)\.[jt]s$|\/runtime\//;

const isSource = (name: string): boolean => /^scripts\/(?!starter\/blank\/).*\.[jt]s$/.test(name);

/** Of the tool's sources in `files`, those that nothing but the bundle uses. */
export function bundledSources(files: Files): string[] {
  const bundled = [...usageOf(HOME, [ENTRY]).files].filter((name) => files.has(name));
  const code = bundled.flatMap((name) => (name.endsWith(".ts") ? `${files.get(name)}` : [])).join("\n");
  const opened = code.match(/\(HOME, .*/g)?.join() ?? "";
  const isOpened = (name: string): boolean =>
    [name, path.basename(name)].some((each) => opened.includes(`"${each}"`));
  const isRoot = (name: string): boolean =>
    RUN_OUTSIDE.test(name) || !bundled.includes(name) || isOpened(name);

  const sources = [...files.keys()].filter((name) => isSource(name) && name !== "scripts/bivy.js");
  const needed = new Set(sources.filter((name) => !name.endsWith(".d.ts") && name !== ENTRY && isRoot(name)));
  // A Set's loop also visits what is added on the way.
  for (const name of needed) {
    if (!files.has(name) || !isSource(name)) continue;
    for (const { specifier } of readModule(name, `${files.get(name)}`).references)
      if (specifier.startsWith(".")) needed.add(path.posix.join(name, "..", specifier));
  }
  return [...new Set([...sources, ...bundled])].filter((name) => !needed.has(name));
}

/**
 * Those of `dependencies` that the tool's sources name, as they must to load one or to find its files.
 * What the `bundled` sources import does not count.
 */
export function namedIn(files: Files, dependencies: Dependencies, bundled: string[] = []): Dependencies {
  const code = [...files.keys()].filter(isSource).map((name) => {
    const text = `${files.get(name)}`;
    if (!bundled.includes(name)) return text;
    return text.replace(/(^(?:import|export|}).* from |\bimport\()"[^"]*"/gm, "");
  });
  const isNamed = (name: string): boolean => new RegExp(`["\`]${name}["\`/]`).test(code.join("\n"));
  return Object.fromEntries(Object.entries(dependencies).filter(([name]) => isNamed(name)));
}

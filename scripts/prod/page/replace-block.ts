import type { Edit } from "../../base/text.ts";
import { isGenerated, scriptsOf } from "../../pages/page.ts";
import { entryScripts } from "../../pages/page-scripts.ts";
import { isGeneratedBase } from "../../pages/path-routes.ts";
import type { Scan } from "../../project/scan.ts";

/** Puts `tags` where the generated block is, and takes out the source's import maps, preloads and generated `<base>`. */
export function replaceBlock({ page }: Scan, tags: string[]): Edit[] {
  const preloads = page.elements.filter(
    ({ name, attributes }) =>
      name === "link" &&
      attributes.rel?.toLowerCase() === "modulepreload" &&
      !/^(https?:)?\/\//.test(attributes.href ?? ""),
  );
  const strays = [
    ...scriptsOf(page, "importmap"),
    ...preloads,
    ...page.elements.filter(isGeneratedBase),
  ].filter((element) => !isGenerated(page, element));
  const head = page.elements.find(({ name, inner, end }) => name === "head" && inner.end < end);
  const start = Math.min(head?.inner.end ?? Infinity, entryScripts(page)[0]?.start ?? page.text.length);
  return [
    { ...(page.block ?? { start, end: start }), text: tags.join("\n    ") },
    ...strays.map((element) => ({ ...element, text: "" })),
  ];
}

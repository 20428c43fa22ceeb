// The last steps for a page of either kind of build.
import {
  type Edit,
  isGenerated,
  openingTag,
  parsePage,
  scriptsOf,
  SERVER_TAG,
  splice,
} from "../project/page.ts";
import { atTopOfHead } from "../project/path-routes.ts";
import { evaluatesText, policyFor, scriptOriginsIn } from "../project/policy.ts";
import { entryScripts } from "../project/page-scripts.ts";
import type { Scan } from "../project/scan.ts";
import type { Site } from "./site.ts";

/** Code in markup that no hash can cover. */
const INLINE_CODE =
  /href=["']javascript:(?!void|;|["'])[^"']{0,40}|srcdoc=["'][^"']*script|(?:innerHTML|\.html\()[^;\n]*(?:<script| on[a-z]{3,}=)/;

/** Puts `tags` where the generated block is, and takes out every import map and preload of the source. */
export function replaceBlock({ page }: Scan, tags: string[]): Edit[] {
  const isPreload = page.elements.filter(
    ({ name, attributes }) =>
      name === "link" &&
      attributes.rel?.toLowerCase() === "modulepreload" &&
      !/^(https?:)?\/\//.test(attributes.href ?? ""),
  );
  const strays = [...scriptsOf(page, "importmap"), ...isPreload].filter(
    (element) => !isGenerated(page, element),
  );
  const head = page.elements.find(({ name, inner, end }) => name === "head" && inner.end < end);
  const start = Math.min(head?.inner.end ?? Infinity, entryScripts(page)[0]?.start ?? page.text.length);
  return [
    { ...(page.block ?? { start, end: start }), text: tags.join("\n    ") },
    ...strays.map((element) => ({ ...element, text: "" })),
  ];
}

/** Adds `tags`, and before them a Content-Security-Policy that allows just what the page and its `code` need. */
export function withPolicy(
  site: Site,
  name: string,
  html: string,
  code: string[],
  sources: string[],
  tags: string[] = [],
): string {
  const { project, warnings } = site.context;
  const { csp } = project.settings;
  const page = parsePage(html, name);
  if (!csp) return splice(html, [atTopOfHead(page, tags)]);

  const own = site.context.scans.flatMap((scan) => [...scan.modules.values(), ...scan.classicScripts]);
  const added = own.flatMap((module) => scriptOriginsIn(module.code));
  const { text, allowsEval } = policyFor(
    { pages: [html], inlineScripts: [...site.inlineScripts], code, sources: [...sources, ...added] },
    csp,
  );
  const turnOff = 'or set "csp": false in the "bivy" settings.';
  if (allowsEval) {
    const users = [...site.files]
      .filter(([file, content]) => file.endsWith(".js") && evaluatesText(String(content)))
      .map(([file]) => file);
    warnings.add(
      `${users.slice(0, 3).join(", ") || name} can run text as code, so the policy of ${name} allows 'unsafe-eval'.\nIf that is never used, forbid it with the setting "csp": { "script-src": [] }`,
    );
  }
  if (text.includes("'unsafe-hashes'"))
    warnings.add(
      `${name} has handlers such as onclick="…", so its policy allows 'unsafe-hashes'.\nMove them into a module.`,
    );
  if (
    page.elements.some(
      ({ attributes }) => attributes["http-equiv"]?.toLowerCase() === "content-security-policy",
    )
  ) {
    warnings.add(
      `${name} has a Content-Security-Policy of its own, and both will apply.\nMove its sources to the "csp" setting, ${turnOff}`,
    );
  }
  if (
    scriptsOf(page, "", "text/javascript").some(
      ({ inner }) => html.slice(inner.start, inner.end).search(SERVER_TAG) >= 0,
    )
  ) {
    warnings.add(
      `A script in ${name} is filled in by a server, and will no longer match its hash.\nPass the data in a JSON script block, ${turnOff}`,
    );
  }
  const blocked = [page.text.replace(/<script[^]*?<\/script/gi, ""), ...own.map((module) => module.code)]
    .map((each) => INLINE_CODE.exec(each))
    .find(Boolean);
  if (blocked)
    warnings.add(
      `The policy of ${name} will stop the inline code in: ${blocked[0]}\nUse a listener or a module instead, ${turnOff}`,
    );
  const meta = openingTag("meta", { "http-equiv": "Content-Security-Policy", content: text });
  return splice(html, [atTopOfHead(page, [meta, ...tags])]);
}

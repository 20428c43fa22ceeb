// The Content-Security-Policy of a built page.
import { isText } from "../../advice/pages/urls.ts";
import { isCode } from "../../base/paths.ts";
import { applyEdits } from "../../base/text.ts";
import { forHeader, forMeta } from "../../hosts/policy-headers.ts";
import { policyFor, policyText } from "../../pages/csp.ts";
import { policyFaults } from "../../pages/csp-faults.ts";
import { evaluatesText, scriptOriginsIn } from "../../pages/csp-needs.ts";
import { innerText, type Page, scriptsOf, SERVER_TAG } from "../../pages/page.ts";
import { atTopOfHead, openingTag } from "../../pages/tags.ts";
import { isPartial, USE_FRAGMENTS } from "../../pages/templates.ts";
import type { Module } from "../../project/module.ts";
import type { BuiltSite } from "../site.ts";

interface Needs {
  /** The JavaScript that the page can run. */
  code: string[];
  /** Where it loads more from. */
  sources: string[];
}

/** Code in markup that no hash can cover. */
const INLINE_CODE =
  /href=["']javascript:(?!void|;|["'])[^"']{0,40}|srcdoc=["'][^"']*script|(?:innerHTML|\.html\()[^;\n]*(?:<script| on[a-z]{3,}=)/g;
const TURN_OFF = 'or set "csp": false in the "bivy" settings.';

/** The page's text with `tags` added, and before them a policy that allows just what it needs. */
export function withPolicy(site: BuiltSite, page: Page, needs: Needs, tags: string[] = []): string {
  const { project, warnings } = site.context;
  const { csp } = project.settings;
  const isPart = csp && isPartial(page);
  // A policy that was asked for is kept all the same.
  const isLeftOut = isPart && Object.keys(csp).length === 0;
  if (isPart) {
    const what = isLeftOut ? "It gets no policy, as one" : "Its policy";
    warnings.add(
      `${page.name} is only a part of a page. ${what} would stop the scripts of the other parts.\n${USE_FRAGMENTS}`,
    );
  }
  if (!csp || isLeftOut) return applyEdits(page.text, [atTopOfHead(page, tags)]);

  const { policy, allowsEval } = policyOf(site, [page], needs);
  site.policies.push(policy);
  const text = policyText(forMeta(policy));
  if (allowsEval) warnings.add(evalWarning(site, page));
  for (const warning of [...policyFaults(csp), ...policyConflicts(page, text, ownCode(site))])
    warnings.add(warning);
  const meta = openingTag("meta", { "http-equiv": "Content-Security-Policy", content: text });
  return applyEdits(page.text, [atTopOfHead(page, [meta, ...tags])]);
}

const ownCode = ({ scans }: BuiltSite): Module[] =>
  scans.flatMap((scan) => [...scan.modules.values(), ...scan.classicScripts]);

export function policyOf(
  site: BuiltSite,
  pages: Page[],
  { code, sources }: Needs,
): ReturnType<typeof policyFor> {
  const shipped = [...site.files].filter(([name]) => isCode(name) && !site.chunks.has(name));
  return policyFor(
    {
      pages,
      inlineScripts: [...site.inlineScripts],
      code: [...code, ...shipped.map(([, content]) => String(content))],
      sources: [...sources, ...ownCode(site).flatMap(({ record }) => scriptOriginsIn(record))],
    },
    site.context.project.settings.csp || {},
  );
}

function evalWarning({ files }: BuiltSite, { name }: Page): string {
  const users = [...files.keys()].filter(
    (file) => file.endsWith(".js") && evaluatesText(String(files.get(file))),
  );
  return `${users.slice(0, 3).join(", ") || name} can run text as code, so the policy of ${name} allows 'unsafe-eval'.\nIf that is never used, forbid it with the setting "csp": { "script-src": [] }`;
}

/** What in a page, or in its `own` code, weakens its policy or will be stopped by it. */
function* policyConflicts(page: Page, policy: string, own: Module[]): Generator<string> {
  const { name, text, elements } = page;
  if (policy.includes("'unsafe-hashes'"))
    yield `${name} has handlers such as onclick="…", so its policy allows 'unsafe-hashes'.\nMove them into a module.`;
  if (
    elements.some(({ attributes }) => attributes["http-equiv"]?.toLowerCase() === "content-security-policy")
  )
    yield `${name} has a Content-Security-Policy of its own, and both will apply.\nMove its sources to the "csp" setting, ${TURN_OFF}`;
  if (/script-src (?![^;]*'sha)[^;]*'unsafe-inline'/.test(policy)) return;
  if (
    scriptsOf(page, "", "text/javascript").some((script) => innerText(page, script).search(SERVER_TAG) >= 0)
  )
    yield `A script in ${name} is filled in by a server, and will no longer match its hash.\nPass the data in a JSON script block, ${TURN_OFF}`;
  const markup = text.replace(/<script[^]*?<\/script/gi, "");
  const [blocked] = [{ file: page.file, code: markup }, ...own].flatMap((source) =>
    [...source.code.matchAll(INLINE_CODE)].filter((match) =>
      isText(source, match.index + match[0].length - 1),
    ),
  );
  if (blocked)
    yield `The policy of ${name} will stop the inline code in: ${blocked[0]}\nUse a listener or a module instead, ${TURN_OFF}`;
}

/** For a build that writes no rules to send the directives that need a header. */
export function warnOfHeaderOnlyDirectives(site: BuiltSite, remedy: string): void {
  for (const [name, sources] of Object.entries(forHeader(site.context.project.settings.csp))) {
    site.context.warnings.add(
      `"${policyText({ [name]: sources })}", in the "csp" setting in package.json, has no effect: browsers take it only from a Content-Security-Policy header.\n${remedy}`,
    );
  }
}

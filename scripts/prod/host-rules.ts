import { hostFiles, sendsHeaders } from "../hosts/hosts.ts";
import { refusedByIis } from "../hosts/iis.ts";
import { policyHeaders } from "../hosts/policy-headers.ts";
import { warnOfHeaderOnlyDirectives } from "./page/csp.ts";
import type { BuiltSite } from "./site.ts";

/** Adds the rules for the "host" setting to a site that is otherwise complete. */
export function addHostRules(site: BuiltSite): void {
  const { project, warnings } = site.context;
  const { base, csp, host } = project.settings;
  if (!host)
    warnOfHeaderOnlyDirectives(
      site,
      'Set "host", and the build writes the rule. Or have your server send it.',
    );
  else if (!sendsHeaders(host))
    warnOfHeaderOnlyDirectives(site, "GitHub Pages cannot send one. Remove it, or use another host.");
  if (!host) return;

  const files = [...site.files.keys()].sort();
  const rules = hostFiles(host, {
    base,
    page: String(site.files.get("index.html")),
    files,
    hashed: [...site.hashed].sort(),
    headers: sendsHeaders(host) ? policyHeaders(csp, site.policies, warnings) : {},
  });
  if (host === "iis") for (const warning of refusedByIis(files)) warnings.add(warning);
  for (const [name, text] of Object.entries(rules)) {
    if (site.files.has(name))
      warnings.add(
        `The "host" setting writes dist/${name} in place of your own ${name}.\nRemove one of the two.`,
      );
    site.files.set(name, text);
  }
}

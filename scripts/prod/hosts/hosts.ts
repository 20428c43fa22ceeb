import type { Host } from "../../project/settings.ts";
import { policyHeaders, warnOfUnsent } from "../page/csp-headers.ts";
import type { BuiltSite } from "../site.ts";
import { apache } from "./apache.ts";
import type { Deployment } from "./deployment.ts";
import { iis, refusedByIis } from "./iis.ts";
import { nginx } from "./nginx.ts";
import { azureStaticWebApps, cloudflarePages, githubPages, netlify } from "./services.ts";

const WRITERS: Record<Host, (site: Deployment) => Record<string, string>> = {
  nginx,
  apache,
  iis,
  "azure-static-web-apps": azureStaticWebApps,
  netlify,
  "cloudflare-pages": cloudflarePages,
  "github-pages": githubPages,
};

/**
 * The files, by their paths in dist/, that tell a host to answer a route with the page, to answer a missing
 * file with a 404, and to let browsers keep hashed files for good. docs/hosts.md says where a host cannot.
 */
export function hostFiles(host: Host, site: Deployment): Record<string, string> {
  return WRITERS[host](site);
}

/** Adds the rules for the "host" setting to a site that is otherwise complete. */
export function addHostRules(site: BuiltSite): void {
  const { project, warnings } = site.context;
  const { base, host } = project.settings;
  const sendsHeaders = host && host !== "github-pages";
  if (!host) warnOfUnsent(site, 'Set "host", and the build writes the rule. Or have your server send it.');
  else if (!sendsHeaders) warnOfUnsent(site, "GitHub Pages cannot send one. Remove it, or use another host.");
  if (!host) return;

  const files = [...site.files.keys()].sort();
  const rules = hostFiles(host, {
    base,
    page: String(site.files.get("index.html")),
    files,
    hashed: [...site.hashed].sort(),
    headers: sendsHeaders ? policyHeaders(site) : {},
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

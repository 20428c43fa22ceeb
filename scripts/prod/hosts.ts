import type { Host } from "../project/settings.ts";
import { apache } from "./hosts/apache.ts";
import { iis } from "./hosts/iis.ts";
import { nginx } from "./hosts/nginx.ts";
import { azureStaticWebApps, cloudflarePages, githubPages, netlify } from "./hosts/services.ts";
import type { Site } from "./hosts/site.ts";

const WRITERS: Record<Host, (site: Site) => Record<string, string>> = {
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
 * file with a 404, and to let browsers keep assets/ for good. docs/hosts.md says where a host cannot.
 */
export function hostFiles(host: Host, site: Site): Record<string, string> {
  return WRITERS[host](site);
}

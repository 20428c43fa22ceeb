import type { Host } from "../project/settings.ts";
import { apache } from "./apache.ts";
import type { Deployment } from "./deployment.ts";
import { iis } from "./iis.ts";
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
 * The files, by their paths in the site, that tell a host to answer a route with the page, to answer a missing
 * file with a 404, and to let browsers keep hashed files for good. docs/hosts.md says where a host cannot.
 */
export function hostFiles(host: Host, site: Deployment): Record<string, string> {
  return WRITERS[host](site);
}

export const sendsHeaders = (host: Host): boolean => host !== "github-pages";

// The part of a policy that browsers take only from a header, and ignore in a <meta>.
import { mergePolicies, type Policy, policyText } from "../../pages/csp.ts";
import type { BuiltSite } from "../site.ts";

const HEADER_ONLY = ["frame-ancestors", "sandbox", "report-uri"];
/** With no origin of its own, a page cannot load its modules. */
const SANDBOX_NEEDS = ["allow-scripts", "allow-same-origin"];
/** Cloudflare takes lines of 2,000 characters, and nginx values of 4,096. */
const LONGEST_VALUE = 1950;

const only = (policy: Policy, wanted: (name: string) => boolean): Policy =>
  Object.fromEntries(Object.entries(policy).filter(([name]) => wanted(name)));

export const forMeta = (policy: Policy): Policy => only(policy, (name) => !HEADER_ONLY.includes(name));

const forHeader = ({ context }: BuiltSite): Policy =>
  only(context.project.settings.csp || {}, (name) => HEADER_ONLY.includes(name));

/** For a build that writes no rules to send them. */
export function warnOfUnsent(site: BuiltSite, remedy: string): void {
  for (const [name, sources] of Object.entries(forHeader(site))) {
    site.context.warnings.add(
      `"${policyText({ [name]: sources })}", in the "csp" setting in package.json, has no effect: browsers take it only from a Content-Security-Policy header.\n${remedy}`,
    );
  }
}

/** The headers for a host's rules. Hashes are enforced by each page alone, so that old rules never stop a new page. */
export function policyHeaders(site: BuiltSite): Record<string, string> {
  const { warnings } = site.context;
  const enforced = forHeader(site);
  const lacking = SANDBOX_NEEDS.filter((flag) => enforced.sandbox?.includes(flag) === false);
  if (lacking.length > 0) {
    delete enforced.sandbox;
    warnings.add(
      `sandbox, in the "csp" setting in package.json, is not sent, as it would stop the page's scripts.\nAdd ${lacking.join(" and ")} to it, or remove it.`,
    );
  }
  const headers: Record<string, string> = {};
  if (Object.keys(enforced).length > 0) headers["Content-Security-Policy"] = headerValue(enforced);
  if (!enforced["report-uri"]) return headers;

  // A header reports only what its own directives stop, so a second one repeats those of the pages.
  const repeated = only(
    forMeta(mergePolicies(site.policies)),
    (name) => name !== "upgrade-insecure-requests",
  );
  const value = headerValue({ "report-uri": enforced["report-uri"], ...repeated });
  if (value.length <= LONGEST_VALUE) return { ...headers, "Content-Security-Policy-Report-Only": value };
  warnings.add(
    `report-uri, in the "csp" setting in package.json, will not hear of stopped scripts, as the policy is too long for a header.\nMove inline scripts into files, or list fewer sources.`,
  );
  return headers;
}

/** Signs that mean something in a host's rules can only be part of a URL here, where they may be encoded. */
function headerValue(policy: Policy): string {
  return policyText(policy).replace(/[^ -~]|[$\\]/gu, encodeURIComponent);
}

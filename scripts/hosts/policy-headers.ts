// The part of a policy that browsers take only from a header, and ignore in a <meta>.
import { mergePolicies, type Policy, policyText } from "../pages/csp.ts";
import type { Settings } from "../project/settings.ts";

const HEADER_ONLY = ["frame-ancestors", "sandbox", "report-uri"];
/** With no origin of its own, a page cannot load its modules. */
const SANDBOX_NEEDS = ["allow-scripts", "allow-same-origin"];
/** Cloudflare takes lines of 2,000 characters, and nginx values of 4,096. */
const LONGEST_VALUE = 1950;

const only = (policy: Policy, wanted: (name: string) => boolean): Policy =>
  Object.fromEntries(Object.entries(policy).filter(([name]) => wanted(name)));

export const forMeta = (policy: Policy): Policy => only(policy, (name) => !HEADER_ONLY.includes(name));

export const forHeader = (csp: Settings["csp"]): Policy =>
  only(csp || {}, (name) => HEADER_ONLY.includes(name));

/** The headers for a host's rules. Hashes are enforced by each page alone, so that old rules never stop a new page. */
export function policyHeaders(
  csp: Settings["csp"],
  ofPages: Policy[],
  warnings: Set<string>,
): Record<string, string> {
  const enforced = forHeader(csp);
  const lacking = SANDBOX_NEEDS.filter((flag) => enforced.sandbox?.includes(flag) === false);
  if (lacking.length > 0) {
    delete enforced.sandbox;
    warnings.add(
      `sandbox, in the "csp" setting in package.json, is not sent, as it would stop the page's scripts.\nAdd ${lacking.join(" and ")} to it, or remove it.`,
    );
  }
  const headers: Record<string, string> = {};
  if (Object.keys(enforced).length > 0) headers["Content-Security-Policy"] = headerValue(enforced);
  if (!enforced["report-uri"] || ofPages.length === 0) return headers;

  // A header reports only what its own directives stop, so a second one repeats those of the pages.
  const repeated = only(forMeta(mergePolicies(ofPages)), (name) => name !== "upgrade-insecure-requests");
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

import { forHeader } from "../../hosts/policy-headers.ts";
import { policyText } from "../../pages/csp.ts";
import type { BuiltSite } from "../site.ts";

/** For a build that writes no rules to send the directives that need a header. */
export function warnOfUnsent(site: BuiltSite, remedy: string): void {
  for (const [name, sources] of Object.entries(forHeader(site.context.project.settings.csp))) {
    site.context.warnings.add(
      `"${policyText({ [name]: sources })}", in the "csp" setting in package.json, has no effect: browsers take it only from a Content-Security-Policy header.\n${remedy}`,
    );
  }
}

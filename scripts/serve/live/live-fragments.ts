// With a proxy for "/", pages come from the site's own server. Their fragments are swapped for live ones on the way.
import { randomBytes } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import { applyEdits } from "../../base/text.ts";
import { withLiveBlock } from "../../deps/block/block.ts";
import { overridesInline } from "../../pages/csp.ts";
import { FRAGMENT, fragmentsIn, idOf, withNonce } from "../../pages/fragments.ts";
import { parsePage, withText } from "../../pages/page.ts";
import type { PageRewriter } from "../http/proxy.ts";
import { withClient } from "./client.ts";
import type { LiveProject } from "./live-project.ts";

const INCOMPLETE =
  "\nWarning: a page has only part of a fragment, so saves cannot reach it.\nRun npm run copy-deps, restart your server, and include the whole file.";

export function liveFragments(live: LiveProject): PageRewriter {
  return (headers) => {
    const nonce = randomBytes(12).toString("hex");
    allowNonce(headers, nonce);
    return async (body) => {
      // Latin-1 turns every byte back into itself, whatever the page's encoding is.
      const page = body.toString("latin1");
      if (!page.includes(FRAGMENT)) return body;
      await live.ready();
      const edits = fragmentsIn(page).map(({ start, end, id, nonce: own }) => {
        const text = withNonce(liveText(live, id, page.slice(start, end)), own ?? nonce);
        return { start, end, text: Buffer.from(text).toString("latin1") };
      });
      if (edits.length === 0 && page.includes(`name="${FRAGMENT}"`)) console.warn(INCOMPLETE);
      return Buffer.from(applyEdits(page, edits), "latin1");
    };
  };
}

/** It is made afresh, as the server may have a built fragment, or an old one in its cache. */
function liveText(live: LiveProject, id: string, included: string): string {
  const { site } = live;
  const scan = site.build?.context.scans.find(({ page }) => page.isFragment && idOf(page) === id);
  if (!scan) return withClient(live, parsePage(included, id));
  const text = site.toLocal(withLiveBlock(scan, site.build!.blocks[scan.page.name]!));
  return withClient(live, withText(scan.page, text));
}

/** The site's policy knows neither the development map nor the client. All else that it forbids stays forbidden. */
function allowNonce(headers: IncomingHttpHeaders, nonce: string): void {
  for (const name of ["content-security-policy", "content-security-policy-report-only"]) {
    const policy = headers[name]?.toString();
    const governing = /\bscript-src\b(?!-)/.test(policy ?? "") ? "script-src" : "default-src";
    const directive = new RegExp(`\\b(${governing}|script-src-elem)\\s[^;,]*`, "g");
    if (!policy) continue;
    headers[name] = policy.replace(directive, (text) => {
      const sources = text.split(/\s+/);
      // Beside a nonce, browsers would ignore it.
      const allowsInline = sources.includes("'unsafe-inline'") && !overridesInline(sources);
      return `${text} ${allowsInline ? "'self'" : `'nonce-${nonce}'`}`;
    });
  }
}

// The strictest Content-Security-Policy under which given pages and code still work.
import { integrityOf } from "../base/files.ts";
import { ModuleRecord } from "../js/record.ts";
import { compilesWasm, evaluatesText, originsIn, scriptOriginsIn } from "./csp-needs.ts";
import { innerText, type Page, typeOf } from "./page.ts";

/** Sources by directive. */
export type Policy = Record<string, string[]>;

interface PolicyInputs {
  pages: Page[];
  /** Hashes of the scripts that modules add as inline text. */
  inlineScripts: string[];
  /** All the JavaScript that can run. */
  code: string[];
  /** Further sources of scripts. */
  sources: string[];
}

/** A script's hash as a policy lists it. */
export const hashSource = (text: string): string => `'${integrityOf(text, "sha256")}'`;

export function policyFor(
  { pages, inlineScripts, code, sources }: PolicyInputs,
  own: Policy,
): { policy: Policy; text: string; allowsEval: boolean } {
  const scripts = new Set([
    "'self'",
    ...sources,
    ...pages.flatMap(sourcesOfPage),
    ...inlineScripts.toSorted(),
  ]);
  if (code.some(compilesWasm)) scripts.add("'wasm-unsafe-eval'");
  // A policy that breaks a package would make the build change behaviour. A script-src of one's own has the last word.
  const allowsEval = !own["script-src"] && code.some(evaluatesText);
  if (allowsEval) scripts.add("'unsafe-eval'");

  const policy: Policy = {
    "script-src": [...scripts],
    "worker-src": ["'self'", "blob:", ...sources],
    "object-src": ["'self'"],
    "base-uri": ["'self'"],
  };
  // These take the place of script-src, so they need what it has.
  for (const name of ["script-src-elem", "script-src-attr"]) if (own[name]) policy[name] = [...scripts];
  for (const [name, more] of Object.entries(own)) {
    // Browsers ignore 'unsafe-inline' beside a hash, and it covers what the hashes do.
    const found = (policy[name] ?? []).filter(
      (source) =>
        !more.includes("'unsafe-inline'") || overridesInline(more) || !/^'(sha|unsafe-hashes)/.test(source),
    );
    policy[name] = more.includes("'none'") ? more : [...found, ...more];
  }
  return { policy, text: policyText(policy), allowsEval };
}

/** A policy that allows all that any of these does. */
export function mergePolicies(policies: Policy[]): Policy {
  const merged: Policy = {};
  for (const [name, sources] of policies.flatMap((policy) => Object.entries(policy)))
    merged[name] = [...(merged[name] ?? []), ...sources];
  return merged;
}

export function policyText(policy: Policy): string {
  return Object.entries(policy)
    .map(([name, list]) => [name, ...new Set(list)].join(" "))
    .join("; ");
}

/** Whether these sources make browsers ignore an 'unsafe-inline' among them. */
export function overridesInline(sources: string[]): boolean {
  return sources.some((source) => /^'(sha\d+-|nonce-|strict-dynamic')/.test(source));
}

function sourcesOfPage(page: Page): string[] {
  const handlers = page.elements.flatMap(({ attributes }) =>
    Object.entries(attributes).filter(([name]) => /^on[a-z]{3,}$/.test(name)),
  );
  const ofHandlers = handlers.flatMap(([, code]) => ["'unsafe-hashes'", hashSource(code)]);
  const ofScripts = page.elements
    .filter(({ name }) => name === "script")
    .flatMap((script) => {
      const { src } = script.attributes;
      const type = typeOf(script);
      if (!/^(|module|importmap|speculationrules|(text|application)\/javascript)$/.test(type)) return [];
      if (src !== undefined) return originsIn(src);
      // Browsers hash the text as their parser gives it, with plain line ends.
      const text = innerText(page, script).replace(/\r\n?/g, "\n");
      const origins = type === "importmap" ? originsIn(text) : scriptOriginsIn(new ModuleRecord(text));
      return [hashSource(text), ...origins];
    });
  return [...ofScripts, ...ofHandlers];
}

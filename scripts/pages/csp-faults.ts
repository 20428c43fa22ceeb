// What in the "csp" setting browsers ignore, or take otherwise than it reads.
import { overridesInline, type Policy } from "./csp.ts";

const DIRECTIVE =
  /^((child|connect|default|fenced-frame|font|frame|img|manifest|media|object|worker)-src|(script|style)-src(-elem|-attr)?|base-uri|block-all-mixed-content|form-action|frame-ancestors|report-(to|uri)|require-trusted-types-for|sandbox|trusted-types|upgrade-insecure-requests|webrtc)$/;
const UNQUOTED =
  /^(self|none|strict-dynamic|report-sample|(wasm-)?unsafe-(inline|eval|hashes)|(nonce|sha\d{3})-[\w+/=-]+)$/;

export function* policyFaults(own: Policy): Generator<string> {
  for (const [name, sources] of Object.entries(own)) {
    const where = `${name} in the "csp" setting in package.json`;
    const isForScripts = name === "script-src" || name === "script-src-elem";
    if (!DIRECTIVE.test(name))
      yield `Browsers do not know ${where}, and ignore it.\nCorrect its name, or remove it.`;
    for (const source of sources.filter((each) => UNQUOTED.test(each)))
      yield `Browsers take ${source}, under ${where}, for the name of a host.\nWrite it with single quotes: "'${source}'"`;
    if (sources.includes("'none'") && sources.length > 1)
      yield `Browsers ignore 'none' beside other sources, as under ${where}.\nKeep either 'none' or the others.`;
    else if (isForScripts && sources.includes("'none'"))
      yield `'none', under ${where}, stops the page's own scripts.\nRemove it, unless the page needs none.`;
    if (isForScripts && sources.includes("'strict-dynamic'"))
      yield `'strict-dynamic', under ${where}, makes browsers ignore 'self', which stops the page's own scripts.\nRemove it, and list the origins that scripts may come from.`;
    if (!sources.includes("'unsafe-inline'")) continue;
    if (overridesInline(sources))
      yield `Browsers ignore 'unsafe-inline' beside a hash, a nonce or 'strict-dynamic', as under ${where}.\nKeep one or the other.`;
    else if (isForScripts)
      yield `'unsafe-inline', under ${where}, lets any inline script run. The policy lists no hashes, as browsers would ignore it beside them.\nRemove it to allow only the page's own inline scripts.`;
  }
}

// Imports that a bundler would give another meaning.
import { isAbsoluteUrl } from "../base/paths.ts";
import { escapeRegExp } from "../base/text.ts";
import { isSideEffectImport, type Reference } from "../js/references.ts";
import type { Finding } from "./finding.ts";

type Doubt = [cause: string, remedy: string];

export function doubtsOfImport(reference: Reference, code: string): Finding[] {
  const doubt = doubtOf(reference, code);
  if (!doubt) return [];
  const what = (place: string): string => `"${reference.specifier}", imported by ${place}, ${doubt[0]}.`;
  return [{ offset: reference.start, what, remedy: doubt[1] }];
}

function doubtOf(reference: Reference, code: string): Doubt | undefined {
  const { specifier, type, names } = reference;
  const pathname = specifier.replace(/(?<=.)[?#].*/, "");
  if (isAbsoluteUrl(specifier) && !/^(https?:|data:|blob:|\/\/)/i.test(specifier))
    return [
      "is not an address that browsers can load",
      "If it stands for a package, install that and import it by its name. Bivy runs no plugins.",
    ];
  const instead = !isAbsoluteUrl(specifier) && insteadOfQuery(specifier);
  if (instead) return ["has a query that only a bundler acts on", instead];
  if (type === "json" && names.some((name) => name !== "default"))
    return ["has only a default export", "Import that, and take the members from it."];
  if (pathname.endsWith(".css") && !type && takesClasses(pathname, reference, code))
    return [
      "gives no class names, as CSS modules are not compiled",
      `Import it for its effect alone, and write the names as strings: import "${specifier}". They are global, so keep them distinct.`,
    ];
}

/** A sheet's default export is its text, so `styles.title` is undefined. */
function takesClasses(pathname: string, reference: Reference, code: string): boolean {
  const { kind, names, local, namespace, whole } = reference;
  if (kind === "dynamic") return pathname.endsWith(".module.css");
  if (isSideEffectImport(reference)) return false;
  if (pathname.endsWith(".module.css") || names.some((name) => name !== "default")) return true;
  const member = new RegExp(`(?<![\\w$./-])${escapeRegExp(local ?? namespace ?? "*")}\\.([\\w$]+)`, "g");
  return [...code.slice(whole.end).matchAll(member)].some(
    ([, name]) => name !== "default" && !(name! in String.prototype),
  );
}

/** What to write for Vite's `?raw`, `?url`, `?inline` and `?worker`. */
function insteadOfQuery(specifier: string): string | undefined {
  const [, file, query] =
    /^([^?]+)\?(?:.*&)?(raw|url|inline|no-inline|worker|sharedworker|init)(?:&|$)/.exec(specifier) ?? [];
  if (!file) return;
  const url = `new URL("${file}", import.meta.url)`;
  if (query === "worker") return `Start it with startWorker(${url}), from "bivy/worker".`;
  if (query === "sharedworker") return `Start it with new SharedWorker(${url}, { type: "module" }).`;
  if (query === "init") return `Run it with WebAssembly.instantiateStreaming(fetch(${url})).`;
  const isText = query === "raw" || (query === "inline" && file.endsWith(".css"));
  return isText
    ? `For its text, write await (await fetch(${url})).text().`
    : `For its address, write ${url}.href.`;
}

/** What to do about an import of a file that is neither code nor CSS. */
export function insteadOfImport(specifier: string, local?: string): string {
  const instead = insteadOfQuery(specifier);
  if (instead) return instead;
  if (/\.json([?#]|$)/.test(specifier)) return 'Add: with { type: "json" }';
  if (/\.(s[ac]ss|less|styl)$/.test(specifier))
    return "It needs a compiler. Write it as a .css file, in which browsers now take nesting and variables.";
  if (/\.(vue|svelte|astro|mdx)$/.test(specifier)) return "It needs a compiler, which Bivy does not run.";
  const url = /^\.{0,2}\//.test(specifier)
    ? `new URL("${specifier}", import.meta.url).href`
    : `import.meta.resolve("${specifier}")`;
  return `For its address, write: ${local ? `const ${local} = ${url};` : url}`;
}

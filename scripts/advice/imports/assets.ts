// Imports of what is no module: images, text, workers. A bundler gives a URL, a string or a constructor for them.
import { isBare } from "../../base/paths.ts";
import type { Edit } from "../../base/text.ts";
import { argumentsOf } from "../../js/nodes.ts";
import type { Reference } from "../../js/references.ts";
import { hasBundlerQuery } from "../../project/bundler-paths.ts";
import type { Module } from "../../project/module.ts";
import { codeStyle, nameForFile, specifierCode } from "../code-style.ts";
import type { Finding, Fixer } from "../finding.ts";
import { declareInPlaceOf, exportsOf } from "./statements.ts";

type AssetKind = "url" | "text" | "worker" | "sharedworker" | "init";

/** Files that a compiler or a plugin turns into something else, so that their URL is not what the code expects. */
const COMPILED: [RegExp, string][] = [
  [
    /\.(s[ac]ss|less|styl|pcss)$/,
    "It needs a compiler. Write it as a .css file, in which browsers now take nesting and variables.",
  ],
  [/\.(vue|svelte|astro|mdx)$/, "It needs a compiler, which Bivy does not run."],
  [
    /\.(ya?ml|toml|md|graphql|gql|glsl|vert|frag|wgsl|csv|json5|html)$|\?(react|component)\b/,
    "A bundler's plugin has read it. Write it as a module or as JSON, or fetch its text: fetch(new URL(…, import.meta.url))",
  ],
];

function assetKindOf(specifier: string): AssetKind {
  const [file, query] = specifier.split("?") as [string, string?];
  const has = (word: string): boolean => new URLSearchParams(query).has(word);
  if (has("raw") || (has("inline") && file.endsWith(".css"))) return "text";
  return (has("url") ? undefined : (["worker", "sharedworker", "init"] as const).find(has)) ?? "url";
}

/** `to` is the specifier by which the module reaches the file, with no query. */
export function assetImport(module: Module, reference: Reference, to: string): Finding {
  const { specifier, start, local, names } = reference;
  const hasQuery = hasBundlerQuery(specifier);
  const assetKind = assetKindOf(specifier);
  const isTakenAsIs = hasQuery && !(specifier.endsWith("?inline") && COMPILED[0]![0].test(to));
  const compiled = isTakenAsIs ? undefined : COMPILED.find(([test]) => test.test(to) || test.test(specifier));
  const url = urlCode(to, JSON.stringify(to));
  const href = hrefCode(to, JSON.stringify(to));
  const remedies: Record<AssetKind, string> = {
    url: `For its address, write: ${local ? `const ${local} = ${href};` : href}`,
    text: `For its text, write await (await fetch(${url})).text().`,
    worker: `Start it with startWorker(${url}), from "bivy/worker".`,
    sharedworker: `Start it with new SharedWorker(${url}, { type: "module" }).`,
    init: `Run it with WebAssembly.instantiateStreaming(fetch(${url})).`,
  };
  // Only a plugin gives such a file other exports, as one does that makes a component of an SVG.
  const hasNames = reference.isStar || names.some((name) => name !== "default");
  const pluginRemedy = `A bundler's plugin has given it exports. Write those in a module, or for its address write: ${href}`;
  return {
    rule: compiled ? `compiled-${COMPILED.indexOf(compiled)}` : `${assetKind}-import`,
    isError: true,
    source: module,
    offset: start,
    what: (at) =>
      `Browsers cannot import "${specifier}", imported by ${at}.${hasQuery ? " Only a bundler acts on its query." : ""}`,
    remedy: compiled?.[1] ?? (hasNames ? pluginRemedy : remedies[assetKind]),
    fix: !compiled && !hasNames ? (fixer) => rewrite(module, reference, to, assetKind, fixer) : undefined,
  };
}

const urlCode = (to: string, code: string): string =>
  isBare(to) ? `new URL(import.meta.resolve(${code}))` : `new URL(${code}, import.meta.url)`;
const hrefCode = (to: string, code: string): string =>
  isBare(to) ? `import.meta.resolve(${code})` : `${urlCode(to, code)}.href`;

function rewrite(
  module: Module,
  reference: Reference,
  to: string,
  assetKind: AssetKind,
  fixer: Fixer,
): Edit[] {
  const { quote } = module.record.fact(codeStyle);
  const { kind, whole, local, namespace } = reference;
  const code = specifierCode(module, reference, to);
  const url = urlCode(to, code);
  const [isTyped, start] = [module.record.language.startsWith("ts"), startCode(assetKind, url, quote, fixer)];
  const typed = (name: string, type: string): string => (isTyped ? `${name}?: ${type}` : name);

  const uses = (kind === "static" && local && module.record.syntax.topLevel.get(local)?.uses) || [];
  if (
    start &&
    uses.length > 0 &&
    uses.every((use) => use.parent?.type === "NewExpression" && argumentsOf(use))
  ) {
    const calls = uses.map((use) => {
      const [{ start: from, end }, [options]] = [use.parent!, argumentsOf(use)!];
      return { start: from, end, text: start(options && module.code.slice(options.start, options.end)) };
    });
    return [...declareInPlaceOf(module, reference, []), ...calls];
  }

  const value = start
    ? `function (${typed("options", "WorkerOptions")}) { return ${start("options")}; }${isTyped ? " as any" : ""}`
    : assetKind === "init"
      ? `async (${typed("imports", "WebAssembly.Imports")}) => (await WebAssembly.instantiateStreaming(fetch(${url}), imports)).instance`
      : assetKind === "text"
        ? `await (await fetch(${url})).text()`
        : hrefCode(to, code);
  if (kind === "dynamic") {
    const text =
      assetKind === "text"
        ? `fetch(${url}).then(async (response) => ({ default: await response.text() }))`
        : `Promise.resolve({ default: ${value} })`;
    return [{ ...whole, text }];
  }
  const exported = exportsOf(module, reference).map(({ name }) =>
    name === "default"
      ? `export default ${value}`
      : `export const ${name} = ${namespace ? `{ default: ${value} }` : value}`,
  );
  const declared = [
    ...(local ? [`const ${local} = ${value}`] : []),
    ...(namespace && namespace !== "*" ? [`const ${namespace} = { default: ${value} }`] : []),
  ];
  // An import with no names only has the bundler ship the file, and so does naming its URL.
  const statements = [...declared, ...exported];
  if (statements.length === 0)
    statements.push(`export const ${fixer.freeName(`${nameForFile(to)}Url`)} = ${value}`);
  return declareInPlaceOf(module, reference, statements);
}

function startCode(
  assetKind: AssetKind,
  url: string,
  quote: (text: string) => string,
  fixer: Fixer,
): ((options?: string) => string) | undefined {
  if (assetKind === "sharedworker")
    return (options) =>
      `new SharedWorker(${url}, { ${options ? `...${options}, ` : ""}type: ${quote("module")} })`;
  if (assetKind !== "worker") return;
  const name = fixer.importName("startWorker", "bivy/worker");
  return (options) => `${name}(${url}${options ? `, ${options}` : ""})`;
}

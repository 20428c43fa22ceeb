// Swaps Vite for Bivy in the npm scripts and among the packages.
import { parseArgs } from "node:util";
import { splitSpecifier } from "../../formats/resolve/packages.ts";
import { memberReadFrom } from "../../js/nodes.ts";
import type { Scan } from "../../project/module.ts";
import { addPackage, asJson, dropPackage, packagesIn } from "../../starter/edit/manifest.ts";
import type { Draft } from "../draft.ts";
import type { ViteConfig } from "./config.ts";

const VITE = /(?<=^|[&|;] *|\b(?:npx|cross-env \S+) |^\w+=\S+ )vite(?= |$)([^&|;]*?)(?= *(?:[&|;]|$))/g;
const FLAGS: Record<string, string[]> = {
  serve: ["port", "host", "open", "mode"],
  build: ["mode"],
  preview: ["port", "host", "open"],
};

export function replaceScripts(draft: Draft, port: number | undefined): void {
  const scripts = draft.manifest.scripts ?? {};
  for (const [name, script] of Object.entries(scripts)) {
    const dropped: string[] = [];
    const replaced = script.replace(VITE, (_, rest: string) => {
      const options = { port: { type: "string" }, mode: { type: "string", short: "m" } } as const;
      const words = rest.split(" ").filter(Boolean);
      const command = /^(build|preview)$/.test(words[0] ?? "") ? words[0]! : "serve";
      const args = /^(build|preview|dev|serve)$/.test(words[0] ?? "") ? words.slice(1) : words;
      const { tokens } = parseArgs({ args, options, strict: false, tokens: true });
      const kept = args.filter((word, at) => {
        const owner = tokens.findLast((token) => token.kind === "option" && token.index <= at);
        const isKept = owner?.kind === "option" && FLAGS[command]!.includes(owner.name);
        if (!isKept && !/^--(force|strictPort|emptyOutDir)$/.test(word)) dropped.push(word);
        return isKept;
      });
      if (command === "serve" && port && !rest.includes("--port")) kept.push("--port", `${port}`);
      return ["bivy", command, ...kept.map((word) => (word === "-m" ? "--mode" : word))].join(" ");
    });
    if (replaced === script) continue;
    scripts[name] = replaced;
    if (dropped.length > 0)
      noteInManifest(
        draft,
        name,
        `has lost "${dropped.join(" ")}" from the script "${name}", as Bivy has no such option.`,
        "See what there is: npx bivy --help",
      );
  }
}

function noteInManifest(draft: Draft, key: string, what: string, remedy: string): void {
  const source = { file: draft.at("package.json"), code: asJson(draft.manifest) };
  draft.note("config", source, Math.max(0, source.code.indexOf(`"${key}":`)), what, remedy);
}

/** `bivy typecheck` needs this version. It is left alone where another tool, such as a linter, drives the older one. */
export function updateTypeScript(draft: Draft, version: string): "newer" | "current" | "older" | undefined {
  const packages = packagesIn(draft.manifest);
  if (!packages.typescript) return;
  const own = parseFloat(packages.typescript.replace(/^\D*/, ""));
  if (own >= parseFloat(version)) return "current";
  const user = Object.keys(packages).find(
    (name) => name !== "typescript" && /typescript|^ts-|-tsc$|typedoc/.test(name),
  );
  // Before 5.6, it knows neither import attributes nor all the options that tsconfig.json gets.
  const isTooOld = own < 5.6;
  if (!user || isTooOld)
    addPackage(draft.manifest, "devDependencies", "typescript", user ? "^5.6.0" : version);
  if (user)
    noteInManifest(
      draft,
      "typescript",
      `keeps an older TypeScript for ${user}, and bivy typecheck needs ${version}.`,
      `When your tools allow it: npm install --save-dev typescript@${version}`,
    );
  // Only another major version has other defaults for tsconfig.json.
  return user ? "older" : own < parseInt(version) ? "newer" : "current";
}

/** Vite and its plugins go, unless a test runner or the like is built on them. So does the configuration, once it is spent. */
export function removeVite(draft: Draft, config: ViteConfig, scans: Scan[]): void {
  const names = Object.keys(packagesIn(draft.manifest));
  if (names.some((name) => /^(vitest|vitepress|vite-node|@storybook\/.*vite)$/.test(name))) return;
  const imported = new Set(
    scans.flatMap(({ requests }) => requests.map(({ specifier }) => splitSpecifier(specifier)[0])),
  );
  const plugins = config.specifiers
    .map((specifier) => splitSpecifier(specifier)[0])
    .filter((name) => /vite|plugin/.test(name));
  for (const name of names.filter(
    (each) => plugins.includes(each) || /^(vite$|vite-plugin-|@vitejs\/)/.test(each),
  ))
    if (!imported.has(name)) dropPackage(draft.manifest, name);
  if (config.source && !config.hasLeftovers) draft.remove(config.source.file);
}

/** What only Vite acted on, and now has no effect. */
export function noteIdleTools(draft: Draft, scans: Scan[]): void {
  for (const name of [...draft.names].filter((each) => /^(postcss\.config\.|\.postcssrc)/.test(each)))
    draft.note(
      "config",
      draft.source(draft.at(name)),
      0,
      "is not read, as Bivy runs no PostCSS.",
      "Write plain CSS, or link the sheet that the tool's own command writes.",
    );
  for (const module of scans.flatMap(({ modules }) => [...modules.values()])) {
    const metas = module.record.hasImportMeta ? module.record.syntax.nodesOf("MetaProperty") : [];
    const hot = metas.find((meta) => memberReadFrom(meta) === "hot");
    if (hot)
      draft.note(
        "hot",
        module,
        hot.start,
        "has code for import.meta.hot, which no longer runs.",
        "Remove it. npm start swaps saved modules by itself.",
      );
  }
}

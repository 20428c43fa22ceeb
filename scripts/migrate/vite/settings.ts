// Carries Vite's options over to Bivy's settings.
import path from "node:path";
import { stat } from "../../base/files.ts";
import { isBare, isInside, relative } from "../../base/paths.ts";
import { Problem } from "../../base/problem.ts";
import type { Node } from "../../js/nodes.ts";
import { isRecord, propertyNode, Unknown } from "../../js/static-value.ts";
import { readSettings, type Settings } from "../../project/settings.ts";
import { packagesIn } from "../../starter/edit/manifest.ts";
import type { Draft } from "../draft.ts";
import type { ViteConfig } from "./config.ts";

export interface ViteOptions {
  base: string;
  publicDir?: string;
  envDir: string;
  envPrefixes: string[];
  /** The code that stands for each name. */
  define: Record<string, string>;
  port?: number;
  /** The library whose automatic JSX the project had, whatever tsconfig.json says. */
  jsxImportSource?: string;
}

const isString = (value: unknown): value is string => typeof value === "string";
const isStrings = (value: unknown): value is string | string[] => [value].flat().every(isString);
const isCollection = (value: unknown): value is Record<string, unknown> | unknown[] =>
  isRecord(value) || Array.isArray(value);

/** Options that tune Vite itself, and leave the app the same. */
const TUNING =
  /^(optimizeDeps|clearScreen|logLevel|cacheDir|preview|json|worker|resolve\.(dedupe|extensions|tsconfigPaths)|server\.(open|host|strictPort|hmr|watch|fs|cors)|esbuild\.(logOverride|legalComments|target)|build\.(target|minify|sourcemap|emptyOutDir|chunkSizeWarningLimit|reportCompressedSize|brotliSize|terserOptions|cssCodeSplit|cssMinify|assetsInlineLimit|assetsDir|modulePreload|roll(up|down)Options\.output))$/;

const REMEDIES: [RegExp, string][] = [
  [/^css$/, "Bivy compiles no CSS. Write plain stylesheets."],
  [/^test$/, "The test runner still reads this file, so it and its packages stay."],
  [/^build\.outDir$/, "bivy build writes to dist/. Point your deployment there."],
  [/^build\.lib$/, "For a library, use bivy build-lib: docs/libraries.md"],
  [/^base$/, 'Set "base" under "bivy" in package.json, and BASE_URL in the modules of "#env".'],
  [/./, "If the app needs it, look for its like in docs/settings.md. Then delete this file."],
  [/^/, 'Look over its aliases, "base" and proxy: docs/moving-in.md. Then delete this file.'],
];

export function carryOver(draft: Draft, config: ViteConfig): ViteOptions {
  const root = draft.at(config.take("root", isString) ?? ".");
  if (root !== draft.root) setIfValid(draft, "webRoot", relative(draft.root, root));
  const base = config.take("base", isString) ?? "/";
  if (/^\/./.test(base)) setIfValid(draft, "base", base.replace(/\/?$/, "/"));
  const publicDir = config.take("publicDir", (value) => value === false || isString(value)) ?? "public";

  for (const tool of ["rollup", "rolldown"]) {
    const input = config.take(`build.${tool}Options.input`, (value): value is string | object =>
      (isCollection(value) ? Object.values(value) : [value]).every(
        (each) => isString(each) && each.endsWith(".html"),
      ),
    );
    const files = (isString(input) ? [input] : Object.values(input ?? {})).map((each: string) =>
      placeOf(draft, root, each),
    );
    const pages = files.filter((file) => file !== path.join(root, "index.html") && draft.has(file));
    if (pages.length > 0)
      draft.set(
        "pages",
        pages.map((file) => relative(draft.root, file)),
      );
  }
  config.take(
    "build.outDir",
    (value): value is string => isString(value) && path.resolve(root, value) === draft.at("dist"),
  );
  aliasesOf(draft, config, root);
  proxiesOf(draft, config);

  const options: ViteOptions = {
    base: base.replace(/\/?$/, "/").replace(/^\/$/, base ? "/" : "./"),
    publicDir: publicDir === false ? undefined : path.resolve(root, publicDir),
    envDir: path.resolve(root, config.take("envDir", isString) ?? "."),
    envPrefixes: [config.take("envPrefix", isStrings) ?? "VITE_"].flat().filter(Boolean),
    define: definitionsOf(config),
    port: config.take("server.port", (value) => typeof value === "number"),
    jsxImportSource: pluginsOf(draft, config) ?? jsxOf(draft, config),
  };
  config.leaveTheRest(TUNING, (keys) => REMEDIES.find(([test]) => test.test(keys))![1]);
  return options;
}

function setIfValid<Key extends keyof Settings>(draft: Draft, key: Key, value: Settings[Key]): boolean {
  try {
    readSettings({ [key]: value });
  } catch (error) {
    if (error instanceof Problem) return false;
    throw error;
  }
  draft.set(key, value);
  return true;
}

/** Vite reads "/src" from its root, unless the disk has that path. */
function placeOf(draft: Draft, root: string, target: string): string {
  if (path.isAbsolute(target) && isInside(draft.root, path.normalize(target))) return path.normalize(target);
  return [path.join(root, target), draft.at(target)].find(stat) ?? path.join(root, target);
}

function aliasesOf(draft: Draft, config: ViteConfig, root: string): void {
  const given = config.take("resolve.alias", isCollection) ?? config.take("alias", isCollection) ?? {};
  const entries = Array.isArray(given)
    ? given.map((each) =>
        isRecord(each) ? [each.find, each.replacement, propertyNode(each, "find")] : [each],
      )
    : Object.entries(given).map(([find, to]) => [find, to, propertyNode(given, find)]);
  for (const [find, to, node] of entries) {
    // A pattern that is only a prefix, as /^@\/(.*)/ is.
    const prefix =
      find instanceof RegExp &&
      /^\^?((?:[\w@~#-]|\\[/$.])+)(\(\.[*+]\)\$?)?$/.exec(find.source)?.[1]?.replaceAll("\\", "");
    const key = prefix || (isString(find) && find !== "..." && find);
    if (!key || !isString(to) || !isBare(key)) {
      const remedy =
        'Name the folder under "imports" in package.json, or the package in the "alias" setting.';
      config.leave(
        find instanceof Unknown ? find.node : (node as Node),
        "has an alias that was not carried over.",
        remedy,
      );
      continue;
    }
    const target = to.replace(/\$1$/, "");
    const installed = /.*node_modules[\\/](.+)/.exec(target)?.[1]?.replaceAll("\\", "/");
    const isPackage =
      isBare(target) &&
      !path.isAbsolute(target) &&
      (!stat(draft.at(target)) || target in packagesIn(draft.manifest));
    if (installed || isPackage) {
      if (target) draft.set("alias", { [key.replace(/\/$/, "")]: (installed ?? target).replace(/\/$/, "") });
      continue;
    }
    const [place, origin] = [placeOf(draft, root, target), "Vite's aliases"];
    draft.aliases.push(
      { key: `${key.replace(/\/$/, "")}/*`, target: path.join(place, "*"), origin },
      { key: prefix ? `${key}*` : key, target: prefix ? path.join(place, "*") : place, origin },
    );
  }
}

function proxiesOf(draft: Draft, config: ViteConfig): void {
  const proxies = config.take("server.proxy", isRecord) ?? {};
  for (const [key, rule] of Object.entries(proxies)) {
    const {
      target,
      changeOrigin: _,
      ws: __,
      secure: ___,
      ...others
    } = isRecord(rule) ? rule : { target: rule };
    const origin = isString(target) && Object.keys(others).length === 0 && target.replace(/^ws/, "http");
    if (origin && setIfValid(draft, "proxy", { [key]: origin })) continue;
    const remedy = `Bivy hands a path on as it is, to an origin: "proxy": { "/api": "http://127.0.0.1:3000" } under "bivy" in package.json.`;
    config.leave(propertyNode(proxies, key), `has a proxy for "${key}" that was not carried over.`, remedy);
  }
}

function definitionsOf(config: ViteConfig): Record<string, string> {
  const given = config.take("define", isRecord) ?? {};
  const isKnown = (value: unknown): boolean =>
    !(value instanceof Unknown) && (!isCollection(value) || Object.values(value).every(isKnown));
  for (const key of Object.keys(given).filter((each) => !isKnown(given[each])))
    config.leave(
      propertyNode(given, key),
      `computes the value of ${key}.`,
      "Export it from a module, and import that where it is used.",
    );
  const known = Object.entries(given).filter(([, value]) => isKnown(value));
  return Object.fromEntries(
    known.map(([key, value]) => [key, isString(value) ? value : JSON.stringify(value)]),
  );
}

/** Gives the library whose JSX a plugin compiles. */
function pluginsOf(draft: Draft, config: ViteConfig): string | undefined {
  let library: string | undefined;
  for (const plugin of (config.take("plugins", Array.isArray) ?? []).flat(Infinity)) {
    const node =
      plugin instanceof Unknown ? plugin.node : isRecord(plugin) ? propertyNode(plugin, "name") : undefined;
    const origin = (node && config.originOf(node)) ?? "";
    if (origin === "@preact/preset-vite") {
      library = "preact";
      if ("preact" in packagesIn(draft.manifest))
        draft.set("alias", { react: "preact/compat", "react-dom": "preact/compat" });
    } else if (origin.startsWith("@vitejs/plugin-react")) library ??= "react";
    // Bivy swaps saved components, and reads tsconfig's paths, by itself.
    else if (plugin && !/^(@prefresh\/vite|vite-tsconfig-paths)$/.test(origin))
      config.leave(
        node,
        `uses ${origin ? `the plugin ${origin}` : "a plugin"}, and Bivy runs none.`,
        "Do what it did by other means, or do without. Then delete this file.",
      );
  }
  return library;
}

/** Before the plugins, esbuild was told of Preact's or React's factory. The automatic runtime does the same. */
function jsxOf(draft: Draft, config: ViteConfig): string | undefined {
  const library = ["preact", "react"].find((name) => name in packagesIn(draft.manifest));
  if (!library) return;
  const given = ["jsx", "jsxFactory", "jsxFragment", "jsxInject", "jsxImportSource"].map((key) =>
    config.take(`esbuild.${key}`, isString),
  );
  return given.some(Boolean) ? (given.at(-1) ?? library) : undefined;
}

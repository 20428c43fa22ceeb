import { isBuiltin } from "node:module";
import { isBare } from "../base/paths.ts";
import { throwAll } from "../base/problem.ts";

const FORMATS = ["esm", "commonjs", "amd", "classic"] as const;
const HOSTS = [
  "nginx",
  "apache",
  "iis",
  "azure-static-web-apps",
  "netlify",
  "cloudflare-pages",
  "github-pages",
] as const;

export type Format = (typeof FORMATS)[number];
export type Host = (typeof HOSTS)[number];

/** What the "bivy" key of package.json may hold. docs/settings.md explains each. */
export interface Settings {
  alias: Record<string, string | false>;
  format: Record<string, Format>;
  global: Record<string, string>;
  needs: Record<string, Record<string, string>>;
  include: string[];
  integrity: boolean;
  trim: boolean;
  sideEffects: string[];
  pages: string[];
  webRoot?: string;
  fragments: Record<string, string[]>;
  nonce?: string;
  csp: false | Record<string, string[]>;
  copy: string[];
  routes: "hash" | "path";
  base: string;
  host?: Host;
  proxy: Record<string, string>;
  scripts: Record<string, { global: string; file?: string }>;
}

interface Rule {
  fallback: unknown;
  accepts: (value: unknown) => boolean;
  example: unknown;
  choices?: readonly string[];
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const matches = (pattern: RegExp) => (value: unknown) => typeof value === "string" && pattern.test(value);
const oneOf = (choices: readonly unknown[]) => (value: unknown) => choices.includes(value);
const listOf = (accepts: Rule["accepts"]) => (value: unknown) => Array.isArray(value) && value.every(accepts);
const mapOf =
  (accepts: Rule["accepts"], acceptsKey: Rule["accepts"] = isText) =>
  (value: unknown) =>
    isObject(value) && Object.entries(value).every(([key, item]) => acceptsKey(key) && accepts(item));

const isText = matches(/\S/);
const isName = matches(/^[A-Za-z_$][\w$]*$/);
const isGlobal = (value: unknown) => isText(value) && `${value}`.split(".").every(isName);
const staysInside = (value: unknown) =>
  isText(value) && !matches(/^([\\/]|\w:)|(^|[\\/])\.\.([\\/]|$)/)(value);
const isPackagePath = (value: unknown) => staysInside(value) && (isBare(`${value}`) || isBuiltin(`${value}`));
const isOrigin = (value: unknown) =>
  matches(/^https?:\/\/[^\s/\\?#@]+\/?$/)(value) && URL.canParse(`${value}`);
const isScript = (value: unknown) =>
  isObject(value) &&
  isGlobal(value.global) &&
  Object.entries(value).every(([key, item]) => ["global", "file"].includes(key) && isText(item));

const RULES: Record<keyof Settings, Rule> = {
  alias: {
    fallback: {},
    accepts: mapOf((to) => to === false || isText(to)),
    example: { react: "preact/compat" },
  },
  format: {
    fallback: {},
    accepts: mapOf(oneOf(FORMATS)),
    example: { "old-lib": "classic" },
    choices: FORMATS,
  },
  global: { fallback: {}, accepts: mapOf(isGlobal), example: { "old-lib": "OldLib" } },
  needs: {
    fallback: {},
    accepts: mapOf(mapOf(isText, isName)),
    example: { "old-plugin": { jQuery: "jquery" } },
  },
  include: {
    fallback: [],
    accepts: listOf(isPackagePath),
    example: ["dayjs/locale/de.js", "tinymce/skins/"],
  },
  integrity: { fallback: false, accepts: oneOf([true, false]), example: true },
  trim: { fallback: false, accepts: oneOf([true, false]), example: true },
  sideEffects: { fallback: [], accepts: listOf(matches(/^(@[\w.-]+\/)?\w[\w.-]*$/)), example: ["three"] },
  pages: { fallback: [], accepts: listOf(staysInside), example: ["admin/index.html"] },
  webRoot: { fallback: undefined, accepts: staysInside, example: "static" },
  fragments: {
    fallback: {},
    accepts: mapOf(listOf(staysInside), staysInside),
    example: { "templates/bivy.html": ["static/js/main.ts"] },
  },
  nonce: { fallback: undefined, accepts: matches(/^[^"\n]+$/), example: "{{ request.csp_nonce }}" },
  csp: {
    fallback: {},
    accepts: (value) =>
      value === false || mapOf(listOf(matches(/^[^\s;,"<>]+$/)), matches(/^[a-z-]+$/))(value),
    example: { "script-src": ["https://example.com"] },
  },
  copy: { fallback: [], accepts: listOf(staysInside), example: ["robots.txt", "downloads/"] },
  routes: { fallback: "hash", accepts: oneOf(["hash", "path"]), example: "path", choices: ["hash", "path"] },
  base: {
    fallback: "/",
    accepts: matches(/^((https?:)?\/\/[\w.-]+(:\d+)?)?\/([\w~-][\w.~-]*\/)*$/),
    example: "/app/",
  },
  host: { fallback: undefined, accepts: oneOf(HOSTS), example: "nginx", choices: HOSTS },
  proxy: {
    fallback: {},
    accepts: mapOf(isOrigin, matches(/^\/(?!@bivy\b)[^\s?#*]*$/)),
    example: { "/api": "http://127.0.0.1:3000" },
  },
  scripts: {
    fallback: {},
    accepts: mapOf(isScript),
    example: { dayjs: { global: "dayjs", file: "dayjs/dayjs.min.js" } },
  },
};

/** Checks the "bivy" key of the package.json at `where`, and fills in the defaults. */
export function readSettings(given: unknown = {}, where = "package.json"): Settings {
  if (!isObject(given)) throwAll([`"bivy" in ${where} must be an object.\nSee docs/settings.md.`]);
  throwAll(Object.entries(given as object).flatMap(([key, value]) => faultIn(key, value, where) ?? []));
  const defaults = Object.entries(RULES).map(([key, rule]) => [key, rule.fallback]);
  return { ...Object.fromEntries(defaults), ...(given as object) } as Settings;
}

function faultIn(key: string, value: unknown, where: string): string | undefined {
  const known = Object.keys(RULES);
  if (!known.includes(key)) {
    const meant = known.find((name) => isNearly(key.toLowerCase(), name.toLowerCase()));
    const remedy = meant ? `Did you mean "${meant}"?` : `The settings are: ${known.join(", ")}.`;
    return `Unknown setting "${key}" under "bivy" in ${where}.\n${remedy}`;
  }
  const { accepts, example, choices } = RULES[key as keyof Settings];
  if (accepts(value)) return;
  const remedy = `Write it like "${key}": ${JSON.stringify(example)}${choices ? ` (one of ${choices.join(", ")})` : ""}.`;
  return `The setting "${key}" under "bivy" in ${where} cannot be ${JSON.stringify(value)}.\n${remedy}`;
}

/** Whether two words are the same but for an ending, or once a letter is taken from either. */
function isNearly(a: string, b: string): boolean {
  const shortened = (word: string): string[] => [
    word,
    ...[...word].map((_, at) => word.slice(0, at) + word.slice(at + 1)),
  ];
  return a.startsWith(b) || shortened(a).some((word) => shortened(b).includes(word));
}

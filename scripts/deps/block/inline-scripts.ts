// The scripts that stand in a block, as lines.
import { MAX_REQUESTS } from "../../pages/release.ts";
import { SOURCES } from "../../strip/plan.ts";

/** On a page with no loader, this is what tells of a name that was imported after the packages were trimmed. */
export const MISSING_NAME_SCRIPT: string[] = [
  'for (const type of ["error", "unhandledrejection"]) addEventListener(type, async function explain(event) {',
  "  const { message = event.message } = event.error ?? event.reason ?? {};",
  "  if (!/provide an export|binding name|import not found/i.test(message)) return;",
  '  if ((await self.__bivyPage) === "reloading") return;',
  '  if (!document.body) return addEventListener("DOMContentLoaded", () => explain(event));',
  '  const note = Object.assign(document.createElement("p"), { role: "alert" });',
  "  note.textContent = `${message}. If this is about a package, run npm run copy-deps, then reload.`;",
  "  document.body.prepend(note);",
  "});",
];

/**
 * Asks for the manifest, the strip plans and the sources at once, each as browser/release/ would. A preload link
 * would be content with a stale copy, and a classic script would wait for stylesheets. The list is an attribute, so
 * that the script's hash in a policy stays the same.
 */
export const PREFETCH_SCRIPT: string[] = [
  "const ask = (url, at) => [",
  "  new URL(url, document.baseURI).href,",
  '  fetch(at ? url : `${url}?t=${Date.now()}`, { cache: ["no-store", "force-cache"][at] ?? "no-cache" }).catch(() => {}),',
  "];",
  `const lists = [...document.querySelectorAll("[${SOURCES}]")].map((tag) => tag.dataset.bivySources.match(/\\S+/g));`,
  `if (!self.__bivy) self.__bivyAsked = lists.flatMap((urls) => urls.slice(0, ${MAX_REQUESTS}).map(ask));`,
];

/** Inline, because it must speak up when no other script can be loaded. A cached page may have outlived its loader. */
export function bootScript(url: string): string[] {
  return [
    `import(${JSON.stringify(url)}).catch(function explain() {`,
    '  if (document.readyState === "loading") return addEventListener("DOMContentLoaded", explain);',
    '  const [visit] = performance.getEntriesByType("navigation");',
    '  if (visit?.transferSize === 0 && visit.type !== "reload") return location.reload();',
    '  const note = Object.assign(document.createElement("p"), { role: "alert" });',
    '  note.style.cssText = "margin: 2rem; font: 1.1rem system-ui";',
    '  note.textContent = location.protocol === "file:"',
    '    ? "Browsers do not run modules from disk. Run npm start, or put this folder on any static server."',
    `    : "Cannot load " + new URL(${JSON.stringify(url)}, document.baseURI) + ". Run npm run copy-deps, and check that it is served.";`,
    "  document.body.prepend(note);",
    "});",
  ];
}

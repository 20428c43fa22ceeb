// A fragment shares its page with the site's own import map. Firefox takes only a page's first map, and none once
// a module has begun to load.
import { applyEdits } from "../base/text.ts";
import { FRAGMENT } from "./fragments.ts";
import { parsePage } from "./page.ts";
import { openingTag, withoutSpaces } from "./tags.ts";

/**
 * Follows a `<template>`, and puts its tags into the page once that is parsed. By then it is too late for the modules
 * to hear DOMContentLoaded, so their listeners are called afterwards, as browser/loader/late-listeners.ts does with no build.
 */
export const START_SCRIPT: string = withoutSpaces(`<script>((own) => {
  let held = own.previousElementSibling, late = new EventTarget(), ready = "DOMContentLoaded";
  let start = () => {
    let tags = document.importNode(held.content, true), entries = tags.querySelectorAll("script[src]"), left = entries.length;
    for (let tag of tags.children) tag.nonce = own.nonce, tag.async = false;
    if (left) for (let target of [document, window])
      target.addEventListener = (type, ...rest) => late.addEventListener.call(type == ready ? late : target, type, ...rest);
    for (let tag of entries) tag.onload = tag.onerror = () => {
      if (--left) return;
      delete document.addEventListener, delete window.addEventListener;
      late.dispatchEvent(new Event(ready));
    };
    held.before(tags);
  };
  document.readyState == "loading" ? addEventListener(ready, start) : start();
})(document.currentScript)</script>`);

/** Holds a built fragment's scripts back, so that a map of the site's may come later. They download meanwhile. */
export function withDeferredScripts(html: string): string {
  const held = parsePage(html).elements.filter(
    ({ name, attributes }) => name === "script" || attributes.rel === "modulepreload",
  );
  const preloads = held.flatMap(({ name, attributes: { href, integrity } }) =>
    name === "link"
      ? openingTag("link", { rel: "preload", as: "script", crossorigin: "", href, integrity })
      : [],
  );
  const tags = held.map(({ start, end }) => html.slice(start, end));
  const rest = applyEdits(
    html,
    held.map((element) => ({ ...element, text: "" })),
  );
  return [rest.trim(), ...preloads, "<template>", ...tags, "</template>", START_SCRIPT].join("\n").trim();
}

/** Says what to move if the browser has ignored a map. The fragment's own counts only if its modules need it. */
export function mapCheckScript(needsOwnMap: boolean): string {
  const skipped = needsOwnMap ? "" : `:not(meta[name=${FRAGMENT}] + *)`;
  const remedy = needsOwnMap
    ? "Keep the site's map or Bivy's fragment off this page, or see A site's own import map in Bivy's docs/servers.md."
    : "Move Bivy's fragment after the site's own import map, or run npx bivy build.";
  return [
    '<script type="module">',
    `  for (const map of document.querySelectorAll("script[type=importmap]${skipped}")) try {`,
    "    for (const [name, url] of Object.entries(JSON.parse(map.text).imports ?? {})) if (url) import.meta.resolve(name);",
    "  } catch (error) {",
    "    if (!(error instanceof TypeError)) continue;",
    '    const note = Object.assign(document.createElement("p"), { role: "alert" });',
    `    note.textContent = "This browser takes only one import map, before any module. ${remedy}";`,
    "    document.body.prepend(note);",
    "    break;",
    "  }",
    "</script>",
  ].join("\n");
}

import { OUTDATED_EVENT, RELOADED } from "../../pages/release.ts";
import { withoutSpaces } from "../../pages/tags.ts";

/**
 * Follows a built page's import map, which names all its chunks, and reloads the page if one has gone with its release.
 * It watches requests, because an app may catch the error of an `import()`. It reloads only if the server's page no
 * longer names the chunk, and once for each chunk, so there is no loop. The loader does the same for an unbuilt page.
 */
export const RECOVERY_SCRIPT: string = withoutSpaces(`<script>{
  let map = document.currentScript.previousElementSibling.text;
  new PerformanceObserver((list) => list.getEntries().map(async ({ name, initiatorType, responseStatus, contentType }) => {
    let chunk = name.match(/\\/[^/]+\\.js$/), key = "${RELOADED}" + chunk;
    if (!chunk || !map.includes(chunk) || initiatorType == "fetch" || responseStatus == 200 && /script/.test(contentType)) return;
    try {
      let again = await fetch(name, { cache: "force-cache" }).catch(() => {});
      if (again?.ok && /script/.test(again.headers.get("content-type"))) return;
      let page = await (await fetch(location, { cache: "no-cache", headers: { accept: "text/html" } })).text();
      if (!map || !page.includes("importmap") || page.includes(chunk) || sessionStorage[key]) return;
      map = "";
      if (dispatchEvent(new Event("${OUTDATED_EVENT}", { cancelable: true }))) sessionStorage[key] = 1, location.reload();
    } catch {}
  })).observe({ type: "resource", buffered: true });
}</script>`);

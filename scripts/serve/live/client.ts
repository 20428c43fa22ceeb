// The server's end of browser/live/live.ts: puts it into a page, sends it updates, and hears its reports.
import { isCode } from "../../base/paths.ts";
import type { ReloadCause } from "../../browser/live/hot-modules.ts";
import type { Report, Update } from "../../browser/live/live.ts";
import { type Page, servedName } from "../../pages/page.ts";
import { pathRouteTags } from "../../pages/path-routes.ts";
import { openingTag } from "../../pages/tags.ts";
import { DEV_PREFIX } from "../dev-site.ts";
import type { Exchange } from "../http/answers.ts";
import { CLIENT_PARTS, PREACT_PARTS, wantsDebug } from "../own-modules.ts";
import { livePage, withPackages } from "./live-page.ts";
import type { LiveProject } from "./live-project.ts";

const script = (src: string, data = {}): string =>
  `${openingTag("script", { type: "module", src, ...data })}</script>`;
const preload = (href: string): string => openingTag("link", { rel: "modulepreload", href });

/** A page's text as `npm start` serves it. Nothing is read from disk, and `page.name` finds the scan. */
export function withClient({ site, hot, settings, update }: LiveProject, page: Page): string {
  const { version, step, problem } = update;
  const scan = site.build?.context.scans.find((each) => each.page.name === page.name);
  // Named up front, the modules load side by side rather than level by level.
  const eager = [...(scan && !problem ? scan.eager : [])].filter(
    (file) => isCode(file) && !file.startsWith(`${page.file}#`),
  );
  const withPreact = [
    script(`${DEV_PREFIX}preact/debug`),
    preload(`${DEV_PREFIX}preact/devtools`),
    ...PREACT_PARTS.map((name) => preload(DEV_PREFIX + name)),
  ];
  const modules = [
    script(`${DEV_PREFIX}live/live.ts`, { "data-bivy-live": JSON.stringify({ version, step, problem }) }),
    ...CLIENT_PARTS.map((name) => preload(DEV_PREFIX + name)),
    ...(wantsDebug(site, page.name) ? withPreact : []),
    ...eager.map((file) => preload((hot ?? site).urlOf(file))),
  ];
  const first =
    !page.isFragment && servedName(page) === "index.html" && settings.routes === "path"
      ? pathRouteTags("/")
      : [];
  return livePage(
    scan && page.block && !page.isFragment ? withPackages(page, scan, site.build!.blocks[page.name]!) : page,
    {
      first,
      modules,
      onInline: (key, source) => hot?.noteInline(page.file, key, source),
    },
  );
}

/** Whether `name` was one of the client's services. */
export function answerClient(live: LiveProject, name: string, exchange: Exchange): boolean {
  if (name === "events") sendUpdates(live, exchange);
  else if (name === "report") handleReport(live, exchange);
  else return false;
  return true;
}

function sendUpdates(live: LiveProject, { response }: Exchange): void {
  const tell = (update: Update): unknown => response.write(`data: ${JSON.stringify(update)}\n\n`);
  response.writeHead(200, { "content-type": "text/event-stream", "cache-control": "no-store" });
  response.on("close", () => live.listeners.delete(tell));
  live.listeners.add(tell);
  tell(live.update);
}

const RELOAD_CAUSES: Record<ReloadCause, string> = {
  "side effect": "calls a package as it loads, which has started something or changed the page",
  "plain call": "is called as a function by code that holds its old version",
  "lasting effect": "was taken off the page, and has an effect with no cleanup",
  string: "has been rendered to a string",
};

function handleReport(live: LiveProject, { response, query }: Exchange): void {
  // Only this server's pages know the version.
  const what = query.get("version") === live.update.version && (query.get("what") as Report);
  if (what === "failed") live.hot?.noteFailure(Number(query.get("step")) || 1);
  if (what === "error") console.log("Reloading: an error had stopped the page before this save.");
  if (what && Object.hasOwn(RELOAD_CAUSES, what)) {
    // A path on the site, then the name of a component.
    const [, path, name] = /^\/([!-~]+)(?: ([\p{ID_Continue}$.]+))?/u.exec(query.get("id") ?? "") ?? [];
    console.log(`Reloading: ${name ? `${name} in ` : ""}${path} ${RELOAD_CAUSES[what as ReloadCause]}.`);
  }
  response.writeHead(204, { "cache-control": "no-store" }).end();
}

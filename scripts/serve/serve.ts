// npm start: the project as it is on disk, with types stripped on the way out.
import fs from "node:fs";
import path from "node:path";
import { contentType, lookup } from "mime-types";
import { isCode, relative } from "../base/paths.ts";
import { styleModule } from "../browser/style-module.ts";
import { isVendored } from "../pages/import-map.ts";
import { readPage } from "../pages/page.ts";
import { isRoute } from "../pages/path-routes.ts";
import { hasFragments, loadProject } from "../project/project.ts";
import { isModule } from "../project/scan.ts";
import { DEV_PREFIX, type DevSite } from "./dev-site.ts";
import { type Exchange, refuse, sendFile, sendText, wasFound } from "./http/answers.ts";
import { listen, type ServerOptions } from "./http/listen.ts";
import { answerClient, withClient } from "./live/client.ts";
import { liveFragments } from "./live/live-fragments.ts";
import { LiveProject } from "./live/live-project.ts";
import { AS_MODULE, toBrowserModule } from "./modules.ts";
import { ownModule } from "./own-modules.ts";

const JAVASCRIPT = "text/javascript; charset=utf-8";
const YEAR = 365 * 24 * 3600 * 1000;

export async function serve(
  folder: string,
  options: ServerOptions & { "no-typecheck"?: boolean; mode?: string },
): Promise<void> {
  const project = loadProject(folder, options.mode);
  // The port comes first: if it is taken, nothing else is worth starting.
  const announce = await listen(options, {
    defaultPort: 8000,
    proxy: () => live.settings.proxy,
    owns: (pathname) => owns(live.site, pathname),
    rewriter: () => (hasFragments(live.site.project) ? liveFragments(live) : undefined),
    answer: (exchange) => answer(live, exchange),
  });
  const live: LiveProject = new LiveProject(project, !options["no-typecheck"]);
  await live.sync();
  const proxiesAll = Object.hasOwn(live.settings.proxy, "/");
  if (hasFragments(live.site.project) && !proxiesAll) {
    console.warn(
      `\nWarning: your pages come from your own server, and this one does not know where that is.\nAdd to the "bivy" settings: "proxy": { "/": "http://127.0.0.1:3000" }`,
    );
  }
  announce(proxiesAll ? "/" : live.site.web.url);
}

/** What no server runs. A web root may also hold a server's own code, such as index.php. */
const STATIC_TYPE = /^(image|font|audio|video)\/|css|json|wasm/;

/** Whether a path is kept from a proxy for "/". */
function owns(site: DevSite, pathname: string): boolean {
  const found = site.find(pathname);
  if (pathname.startsWith(DEV_PREFIX) || (found.file && isVendored(pathname))) return true;
  if (!wasFound(found)) return false;
  const isPage = site.build?.blocks[relative(site.root, found.file)];
  return (
    !hasFragments(site.project) ||
    Boolean(isPage) ||
    isCode(found.file) ||
    STATIC_TYPE.test(lookup(found.file) || "")
  );
}

async function answer(live: LiveProject, exchange: Exchange): Promise<void> {
  const { request, response, pathname, query } = exchange;
  const { site } = live;
  if (pathname.startsWith(DEV_PREFIX)) {
    const name = pathname.slice(DEV_PREFIX.length);
    if (answerClient(live, name, exchange)) return;
    const code = ownModule(site, name);
    return code ? sendText(exchange, JAVASCRIPT, code) : refuse(response, 404, "There is no such file.");
  }

  const found = site.find(pathname);
  const { file, status } = found;
  if (isVendored(pathname)) return sendVendored(site, exchange, found);
  if (status === "forbidden") live.noteRefused(file);
  else live.served.note(file);
  const isNavigation = request.headers.accept?.includes("text/html");
  const isDeepLink =
    status === "missing" && isNavigation && live.settings.routes === "path" && isRoute(pathname);
  const index = relative(site.root, path.join(site.web.folder, "index.html"));
  if (isDeepLink) return sendPage(live, exchange, index);
  if (status !== "found") return sendFile(exchange, found);

  const name = relative(site.root, file);
  const isPage = name === index || site.build?.blocks[name] || (isNavigation && /\.html?$/i.test(name));
  if (isPage) return sendPage(live, exchange, name);
  if (isModule(file) || (isRunAsModule(live, file) && !isNavigation)) return sendModule(live, exchange, file);
  const isImportedSheet = name.endsWith(".css") && query.has(AS_MODULE);
  if (isImportedSheet) return sendText(exchange, JAVASCRIPT, styleModule(fs.readFileSync(file, "utf8")));
  sendFile(exchange, found);
}

/** A folder's name changes with its content, so a browser may keep it. */
function sendVendored(site: DevSite, exchange: Exchange, found: ReturnType<DevSite["find"]>): void {
  const content = found.status === "missing" ? site.developmentFile(found.file) : undefined;
  if (content === undefined) return sendFile(exchange, found, YEAR);
  const type = contentType(path.extname(found.file)) || "application/octet-stream";
  exchange.response
    .writeHead(200, { "content-type": type, "cache-control": `max-age=${YEAR / 1000}, immutable` })
    .end(content);
}

/** A module whose last import or export has just been deleted is still one to the pages that have it. */
const isRunAsModule = ({ hot }: LiveProject, file: string): boolean => hot?.has(file) ?? false;

async function sendModule(live: LiveProject, exchange: Exchange, file: string): Promise<void> {
  if (live.hot?.has(file) ? live.served.hasChanged(file) : live.site.isScanStale(file)) await live.sync();
  const origin = originOf(exchange);
  const sourceUrl = origin + live.site.urlOf(file);
  const code =
    live.hot?.codeOf(file, exchange.search, origin) ??
    toBrowserModule(file, (specifier) => live.site.packageUrl(specifier, file), { sourceUrl });
  sendText(exchange, JAVASCRIPT, code);
}

/** As the browser knows it. Behind a tunnel, only the referrer tells of HTTPS. */
function originOf({ request: { headers } }: Exchange): string {
  const url = `${headers.referer?.startsWith(`https://${headers.host}/`) ? "https" : "http"}://${headers.host}`;
  return URL.canParse(url) ? new URL(url).origin : "";
}

async function sendPage(live: LiveProject, exchange: Exchange, name: string): Promise<void> {
  await live.ready();
  const page = readPage(path.join(live.site.root, name), name, live.site.web);
  live.served.notePage(page);
  const type = page.encoding === "utf8" ? "text/html; charset=utf-8" : "text/html";
  sendText(exchange, type, Buffer.from(withClient(live, page), page.encoding));
}

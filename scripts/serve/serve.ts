// npm start: the project as it is on disk, with types stripped on the way out.
import fs from "node:fs";
import type { ServerResponse } from "node:http";
import path from "node:path";
import type { Update } from "../browser/live.ts";
import { styleModule } from "../browser/style-module.ts";
import { isVendored, lookUp } from "../project/import-map.ts";
import { openingTag, readPage } from "../project/page.ts";
import { isRoute, pathRouteTags } from "../project/path-routes.ts";
import { encodePath, HOME, isCode, relative } from "../project/paths.ts";
import { loadProject } from "../project/project.ts";
import { isModule } from "../project/scan.ts";
import { type Exchange, findFile, listen, refuse, sendFile, sendText, type ServerOptions } from "./http.ts";
import { livePage } from "./live-page.ts";
import { LiveProject } from "./live-project.ts";
import { AS_MODULE, toBrowserModule } from "./modules.ts";

/** Where the server's own modules are. */
const OWN = "/@bivy/";
const JAVASCRIPT = "text/javascript; charset=utf-8";
const YEAR = 365 * 24 * 3600 * 1000;

export async function serve(folder: string, options: ServerOptions): Promise<void> {
  const { root } = loadProject(folder);
  const listeners = new Set<ServerResponse>();
  const tell = (listener: ServerResponse, update: Update): unknown =>
    listener.write(`data: ${JSON.stringify(update)}\n\n`);
  const urlOf = (file: string): string => `/${encodePath(relative(root, file))}`;

  // The port comes first: if it is taken, nothing else is worth starting.
  const announce = await listen(options, 8000, (exchange) =>
    (exchange.pathname.startsWith(OWN) ? sendOwn : sendProject)(exchange),
  );
  const live = new LiveProject(root);
  live.onUpdate = (update) => listeners.forEach((listener) => tell(listener, update));
  await live.start();
  announce();

  async function sendProject(exchange: Exchange): Promise<void> {
    const { pathname, query } = exchange;
    let found = findFile(root, pathname);
    if (isVendored(pathname)) return sendFile(exchange, found, YEAR);
    const hasPathRoutes = live.outcome?.context.project.settings.routes === "path";
    const isNavigation = exchange.request.headers.accept?.includes("text/html");
    if (
      hasPathRoutes &&
      isNavigation &&
      found.status !== "found" &&
      found.status !== "folder" &&
      isRoute(pathname)
    )
      found = findFile(root, "/");

    const { file, status } = found;
    const isPage =
      /\.html?$/i.test(file) &&
      (isNavigation || live.outcome?.blocks[relative(root, file)] || pathname === "/");
    if (isPage) await live.ready();
    if (status !== "forbidden") live.noteServed(file);
    if (status !== "found") return sendFile(exchange, found);
    if (isPage) return sendPage(exchange, file, hasPathRoutes && file === path.join(root, "index.html"));
    if (isModule(file))
      return sendText(
        exchange,
        JAVASCRIPT,
        toBrowserModule(file, (specifier) => mapped(specifier, file)),
      );
    if (file.endsWith(".css") && query.has(AS_MODULE))
      return sendText(exchange, JAVASCRIPT, styleModule(fs.readFileSync(file, "utf8")));
    sendFile(exchange, found);
  }

  function sendPage(exchange: Exchange, file: string, hasPathRoutes: boolean): void {
    const page = readPage(file, relative(root, file));
    const { version, problem, outcome } = live;
    const script = (name: string, data = {}): string =>
      `${openingTag("script", { type: "module", src: OWN + name, ...data })}</script>`;
    // Named up front, the modules load side by side rather than level by level.
    const eager = [...(outcome?.context.scans.find((scan) => scan.page.file === file)?.eager ?? [])];
    const preloads = problem
      ? []
      : eager.filter((each) => isCode(each) && !each.startsWith(`${file}#`)).map(urlOf);
    const startsWithPreact = outcome?.blocks[page.name]?.preloads.some((url) => url.includes("/preact@"));
    const modules = [
      script("live.ts", { "data-bivy-live": "", "data-version": version, "data-problem": problem }),
      ...(startsWithPreact && vendored("preact") ? [script("preact/debug")] : []),
      ...preloads.map((href) => openingTag("link", { rel: "modulepreload", href })),
    ];
    const text = livePage(page, { first: hasPathRoutes ? pathRouteTags("/") : [], modules });
    sendText(
      exchange,
      page.encoding === "utf8" ? "text/html; charset=utf-8" : "text/html",
      Buffer.from(text, page.encoding),
    );
  }

  /** The URL that the page of a module gives a specifier. */
  function mapped(specifier: string, file: string): string | undefined {
    const scan = live.outcome?.context.scans.find(({ modules }) => modules.has(file));
    if (!scan) return;
    const [origin, { blocks }] = ["http://site", live.outcome!];
    const find = (map: Parameters<typeof lookUp>[0]): string | undefined =>
      lookUp(map, specifier, origin + urlOf(file), origin + urlOf(scan.page.referrer));
    return (find(scan.ownMap) ?? find(blocks[scan.page.name]!.map))?.replace(`${origin}/`, "/");
  }

  function sourceOf(specifier: string): string | undefined {
    const context = live.outcome?.context;
    return context?.resolver.fileOf(specifier, context.manifestFile);
  }

  function vendored(specifier: string): string | undefined {
    const name = live.outcome?.vendored[sourceOf(specifier) ?? ""];
    return name && urlOf(path.join(root, "vendor", name));
  }

  function sendOwn(exchange: Exchange): unknown {
    const { response } = exchange;
    const name = exchange.pathname.slice(OWN.length);
    if (name === "events") {
      response.writeHead(200, { "content-type": "text/event-stream", "cache-control": "no-store" });
      listeners.add(response.on("close", () => listeners.delete(response)));
      return tell(response, { version: live.version, problem: live.problem });
    }
    // preact/debug comes straight from node_modules, so that vendor/ is the same with and without this server.
    const isClient = name === "live.ts" || name === "overlay.ts";
    const file = isClient
      ? path.join(HOME, "scripts/browser", name)
      : /^preact\/(debug|devtools|hooks)$/.test(name) && sourceOf(name);
    if (!file) return refuse(response, 404, "There is no such file.");
    const code = vendored(name)
      ? `import ${JSON.stringify(vendored(name))};`
      : toBrowserModule(file, (specifier) => vendored(specifier) ?? OWN + specifier);
    sendText(exchange, JAVASCRIPT, code);
  }
}

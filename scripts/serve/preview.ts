// npm run preview: serves dist/ as a host would.
import path from "node:path";
import { stat } from "../project/files.ts";
import { isRoute } from "../project/path-routes.ts";
import { loadProject } from "../project/project.ts";
import { findFile, refuse, sendFile } from "./answers.ts";
import { listen, type ServerOptions } from "./listen.ts";

export async function preview(folder: string, options: ServerOptions): Promise<void> {
  const { root, settings } = loadProject(folder);
  const dist = path.join(root, "dist");
  const { base, routes } = settings;
  const announce = await listen(options, 8001, (exchange) => {
    if (base !== "/" && ["/", base.slice(0, -1)].includes(exchange.pathname))
      return exchange.response.writeHead(302, { location: base }).end();
    if (!exchange.pathname.startsWith(base))
      return refuse(exchange.response, 404, `The app is under ${base}`);
    const pathname = exchange.pathname.slice(base.length - 1);
    const found = findFile(dist, pathname);
    const isDeepLink =
      routes === "path" && (found.status === "missing" || found.status === "forbidden") && isRoute(pathname);
    sendFile(exchange, isDeepLink ? findFile(dist, "/") : found);
  });
  const built = stat(path.join(dist, "index.html"))?.mtime.toLocaleString();
  console.log(`This is dist/ as it was built on ${built}. After a change, run npm run build:prod.`);
  announce(base);
}

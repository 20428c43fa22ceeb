// npm run preview: serves dist/ as a host would.
import path from "node:path";
import { isFile, stat } from "../base/files.ts";
import { Problem } from "../base/problem.ts";
import { isRoute } from "../pages/path-routes.ts";
import { readPages } from "../project/pages.ts";
import { loadProject } from "../project/project.ts";
import { type Exchange, findFile, refuse, sendFile, wasFound } from "./http/answers.ts";
import { listen, type ServerOptions } from "./http/listen.ts";

export async function preview(
  folder: string,
  options: ServerOptions,
  build: () => Promise<unknown>,
): Promise<void> {
  const project = loadProject(folder);
  const { root, settings } = project;
  const dist = path.join(root, "dist");
  if (!isFile(path.join(dist, "index.html"))) {
    if (readPages(project).every(({ isFragment }) => isFragment))
      throw new Problem(
        "This project has only fragments, and so no dist/.",
        "Run the build, and open your own server.",
      );
    await build();
  }
  const { base, routes, proxy } = settings;
  const withinApp = (pathname: string): string => pathname.slice(base.length - 1);

  function answer(exchange: Exchange): unknown {
    if (base !== "/" && ["/", base.slice(0, -1)].includes(exchange.pathname))
      return exchange.response.writeHead(302, { location: base + exchange.search }).end();
    if (!exchange.pathname.startsWith(base))
      return refuse(exchange.response, 404, `The app is under ${base}`);
    const pathname = withinApp(exchange.pathname);
    const found = findFile(dist, pathname);
    const isDeepLink = routes === "path" && !wasFound(found) && isRoute(pathname);
    sendFile(exchange, isDeepLink ? findFile(dist, "/") : found);
  }

  const announce = await listen(options, {
    defaultPort: 8001,
    proxy: () => proxy,
    owns: (pathname) => pathname.startsWith(base) && wasFound(findFile(dist, withinApp(pathname))),
    answer,
  });
  const built = stat(path.join(dist, "index.html"))?.mtime.toLocaleString();
  console.log(`This is dist/ as it was built on ${built}. After a change, run npm run build:prod.`);
  announce(base);
}

// Starts the server of `npm start` and `npm run preview`, which admits only sound requests to its own names.
import { spawn } from "node:child_process";
import { once } from "node:events";
import http, { type IncomingMessage, type ServerResponse } from "node:http";
import { type AddressInfo, isIP } from "node:net";
import os from "node:os";
import type { Duplex } from "node:stream";
import { Problem } from "../../base/problem.ts";
import { type Exchange, refuse } from "./answers.ts";
import { backendFor, forward, forwardWebSocket, type PageRewriter } from "./proxy.ts";

export interface ServerOptions {
  port?: string;
  host?: string;
  "allow-host"?: string[];
  open?: boolean;
}

interface Service {
  defaultPort: number;
  /** The "proxy" setting, as it is now. */
  proxy(): Record<string, string>;
  /** Whether a path is this server's own, and so is kept from a proxy for "/". */
  owns(pathname: string): boolean;
  answer(exchange: Exchange): unknown;
  /** What to do to the pages of a backend. */
  rewriter?(): PageRewriter | undefined;
}

/** Starts a server, and gives a function that announces it. */
export async function listen(options: ServerOptions, service: Service): Promise<(base?: string) => void> {
  const { defaultPort } = service;
  const { port = String(defaultPort), host = "127.0.0.1" } = options;
  if (!/^\d+$/.test(port) || Number(port) > 65535)
    throw new Problem(`--port cannot be "${port}".`, "Give a number up to 65535.");

  const names = [host, os.hostname(), `${os.hostname()}.local`, ...allowedNames(options)];
  // An upload to a backend takes as long as it takes.
  const server = http.createServer({ requestTimeout: 0 }, async (request, response) => {
    try {
      if (!isAddressedTo(names, request))
        return refuse(
          response,
          403,
          "This server does not answer to that host name. Start it with --allow-host NAME to allow one.",
        );
      await route(service, request, response);
    } catch (error) {
      if (!(error instanceof Problem)) console.error(error);
      if (!response.headersSent) refuse(response, 500, (error as Error).message);
    }
  });
  server.on("upgrade", (request: IncomingMessage, socket: Duplex, head: Buffer) => {
    const isWebSocket = request.headers.upgrade?.toLowerCase() === "websocket";
    const backend = isWebSocket && isAddressedTo(names, request) && backendFor(service.proxy(), request);
    if (backend) return forwardWebSocket(backend, request, socket, head);
    socket.unshift(Buffer.concat([withoutUpgrade(request), head]));
    server.emit("connection", socket);
  });
  await once(server.listen(Number(port), host), "listening").catch((error: NodeJS.ErrnoException) => {
    const other = `add "-- --port ${Number(port) < 1024 ? defaultPort : Number(port) + 1}" to the npm command`;
    if (error.code === "EADDRINUSE")
      throw new Problem(
        `Port ${port} is already in use on ${host}.`,
        `Stop the program that holds it, or ${other}.`,
      );
    throw new Problem(
      `Cannot listen on ${host}, port ${port}: ${error.message}`,
      isIP(host) || error.code === "EACCES"
        ? `Give --host an address of this machine, or ${other}.`
        : `To answer to that name behind a tunnel or a proxy, write --allow-host ${host} instead.`,
    );
  });

  return (base = "/") => {
    const urls = addressesOf(host).map(
      (name) =>
        `http://${isIP(name) === 6 ? `[${name}]` : name}:${(server.address() as AddressInfo).port}${base}`,
    );
    console.log(`\nServing at ${urls.join("\n       and ")}\nPress Ctrl+C to stop.`);
    if (options.open) openBrowser(urls[0]!);
  };
}

function addressesOf(host: string): string[] {
  if (host !== "0.0.0.0" && host !== "::") return [host];
  return Object.values(os.networkInterfaces()).flatMap((list = []) =>
    list.filter(({ family }) => family === "IPv4").map(({ address }) => address),
  );
}

function openBrowser(url: string): void {
  const opener =
    process.env.BROWSER ?? { darwin: "open", win32: "explorer" }[process.platform as string] ?? "xdg-open";
  const child = spawn(opener, [url], { stdio: "ignore", detached: true });
  child.on("error", () => console.warn(`Could not start ${opener}. Open the address yourself.`)).unref();
}

function allowedNames(options: ServerOptions): string[] {
  const names = options["allow-host"] ?? [];
  const wrong = names.find((name) => !/^\.?[\w-]+(\.[\w-]+)*$/.test(name));
  if (wrong === undefined) return names;
  throw new Problem(
    `--allow-host cannot be "${wrong}".`,
    "Give a name with no scheme or port, such as app.example.com, or .example.com for all names below it.",
  );
}

/** Any website can point a name of its own at this machine, and would then be allowed to read the answers. */
function isAddressedTo(names: string[], { headers }: IncomingMessage): boolean {
  const name = (headers.host ?? "")
    .toLowerCase()
    .replace(/:\d*$/, "")
    .replace(/^\[(.*)\]$/, "$1");
  const covers = (own: string): boolean => (own.startsWith(".") ? `.${name}`.endsWith(own) : name === own);
  return isIP(name) > 0 || [".localhost", ...names].some((own) => covers(own.toLowerCase()));
}

/** Node takes every request for an upgrade out of the server's hands. This is one to hand back. */
function withoutUpgrade({ method, url, httpVersion, headers }: IncomingMessage): Buffer {
  const { upgrade: _, ...kept } = headers;
  const lines = Object.entries({ ...kept, connection: "close" }).map(([name, value]) => `${name}: ${value}`);
  return Buffer.from([`${method} ${url} HTTP/${httpVersion}`, ...lines, "\r\n"].join("\r\n"), "latin1");
}

function route(service: Service, request: IncomingMessage, response: ServerResponse): unknown {
  const [, encoded = "", search = ""] = /^([^?]*)(.*)/s.exec(request.url ?? "")!;
  const pathname = decodePath(encoded);
  const isRead = request.method === "GET" || request.method === "HEAD";
  const backend = backendFor(service.proxy(), request);
  const isKept = backend?.prefix === "/" && isRead && pathname !== undefined && service.owns(pathname);
  if (backend && !isKept) return forward(backend, request, response, service.rewriter?.());

  if (!isRead)
    return refuse(response, 405, 'This server only hands out files. The "proxy" setting leads to a backend.');
  if (pathname === undefined)
    return refuse(response, 400, "The path is not valid, or not encoded correctly.");
  return service.answer({ request, response, pathname, search, query: new URLSearchParams(search) });
}

function decodePath(encoded: string): string | undefined {
  try {
    const pathname = decodeURIComponent(encoded);
    return pathname.startsWith("/") && !pathname.includes("\0") ? pathname : undefined;
  } catch {
    return undefined;
  }
}

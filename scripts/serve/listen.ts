// Starts the server of `npm start` and `npm run preview`, which admits only sound requests to its own names.
import { spawn } from "node:child_process";
import { once } from "node:events";
import http, { type IncomingMessage, type ServerResponse } from "node:http";
import { type AddressInfo, isIP } from "node:net";
import os from "node:os";
import { Problem } from "../project/problem.ts";
import { type Exchange, refuse } from "./answers.ts";

export interface ServerOptions {
  port?: string;
  host?: string;
  open?: boolean;
}

/** Starts a server, and gives a function that announces it. */
export async function listen(
  options: ServerOptions,
  defaultPort: number,
  handle: (exchange: Exchange) => unknown,
): Promise<(base?: string) => void> {
  const { port = String(defaultPort), host = "127.0.0.1" } = options;
  if (!/^\d+$/.test(port) || Number(port) > 65535)
    throw new Problem(`--port cannot be "${port}".`, "Give a number up to 65535.");

  const server = http.createServer(async (request, response) => {
    try {
      const exchange = admit(request, response, host);
      if (exchange) await handle(exchange);
    } catch (error) {
      if (!(error instanceof Problem)) console.error(error);
      if (!response.headersSent) refuse(response, 500, (error as Error).message);
    }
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
      `Give --host an address of this machine, or ${other}.`,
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

function admit(request: IncomingMessage, response: ServerResponse, host: string): Exchange | void {
  // Any website can point a name of its own at this machine, and would then be allowed to read the answers.
  const name = (request.headers.host ?? "")
    .toLowerCase()
    .replace(/:\d*$/, "")
    .replace(/^\[(.*)\]$/, "$1");
  const ownNames = [host, os.hostname(), `${os.hostname()}.local`].map((each) => each.toLowerCase());
  if (!isIP(name) && !/(^|\.)localhost$/.test(name) && !ownNames.includes(name)) {
    return refuse(
      response,
      403,
      "This server does not answer to that host name. Start it with --host NAME to allow one.",
    );
  }
  if (request.method !== "GET" && request.method !== "HEAD")
    return refuse(response, 405, "This server only hands out files.");

  const [, encoded = "", query] = /^([^?]*)(.*)/s.exec(request.url ?? "")!;
  let pathname;
  try {
    pathname = decodeURIComponent(encoded);
  } catch {
    return refuse(response, 400, "The path is not encoded correctly.");
  }
  if (!pathname.startsWith("/") || pathname.includes("\0"))
    return refuse(response, 400, "The path is not valid.");
  return { request, response, pathname, query: new URLSearchParams(query) };
}

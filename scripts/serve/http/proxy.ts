// The "proxy" setting: hands requests on to a backend as they are, and its answers back.
import { type IncomingHttpHeaders, type IncomingMessage, ServerResponse } from "node:http";
import { isIP, type Socket } from "node:net";
import { type Duplex, Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { createProxyServer, type ProxyServer } from "httpxy";
import { refuse } from "./answers.ts";

export interface Backend {
  /** Its key in the setting. */
  prefix: string;
  target: URL;
}

/** The backend with the longest prefix that covers a request. "/api" covers "/api/users", but not "/apiary". */
export function backendFor(
  proxy: Record<string, string>,
  { url = "" }: IncomingMessage,
): Backend | undefined {
  const folder = url.replace(/\?.*|$/s, "/");
  const [prefix] = Object.keys(proxy)
    .filter((each) => folder.startsWith(each.replace(/\/?$/, "/")))
    .sort((a, b) => b.length - a.length);
  return prefix === undefined ? undefined : { prefix, target: new URL(proxy[prefix]!) };
}

/** May change a page's headers, and gives a function for its body. */
export type PageRewriter = (headers: IncomingHttpHeaders) => (body: Buffer) => Promise<Buffer>;

export function forward(
  backend: Backend,
  request: IncomingMessage,
  response: ServerResponse,
  rewriter?: PageRewriter,
): void {
  const mayBePage = rewriter && /text\/html/.test(request.headers.accept ?? "");
  // A page must come whole and readable, as the browser's copy of it may hold an older import map.
  for (const name of mayBePage ? ["accept-encoding", "if-none-match", "if-modified-since"] : [])
    delete request.headers[name];
  const fail = (message: string): unknown =>
    response.headersSent ? response.destroy() : refuse(response, 502, message);
  const ownOrigin = originOf(request);
  proxyTo(backend, request, fail)
    ?.on("proxyRes", (answer) => {
      const { headers } = answer;
      if (mayBePage && isReadablePage(answer)) rewrite(answer, rewriter);
      // These describe the connection to the backend, which ends with each answer.
      delete headers.connection;
      delete headers["keep-alive"];
      if (headers.location) headers.location = moveOrigin(headers.location, backend.target.origin, ownOrigin);
      // A stream of events counts as open once its headers arrive, which may be long before its first event.
      response.once("pipe", () => response.flushHeaders());
    })
    .web(request, response)
    .catch(() => response.destroy());
}

const isReadablePage = ({ headers }: IncomingMessage): boolean =>
  /^text\/html/i.test(headers["content-type"] ?? "") && !headers["content-encoding"];

/** The proxy goes on to pipe the answer, and gets the rewritten body instead. */
function rewrite(answer: IncomingMessage, rewriter: PageRewriter): void {
  const rewriteBody = rewriter(answer.headers);
  for (const name of ["content-length", "etag", "last-modified", "expires"]) delete answer.headers[name];
  answer.headers["cache-control"] = "no-store";
  answer.pipe = (destination) => {
    const rewritten = Readable.from([buffer(answer).then(rewriteBody)]);
    return rewritten.on("error", () => destination.end()).pipe(destination);
  };
}

export function forwardWebSocket(
  backend: Backend,
  request: IncomingMessage,
  socket: Duplex,
  head: Buffer,
): void {
  let isOpen = false;
  const fail = (message: string): void => {
    if (isOpen || !socket.writable) return void socket.destroy();
    const response = Object.assign(new ServerResponse(request), { shouldKeepAlive: false });
    response.assignSocket(socket as Socket);
    refuse(response, 502, message);
    socket.end();
  };
  socket.on("error", () => socket.destroy());
  proxyTo(backend, request, fail)
    ?.on("open", () => (isOpen = true))
    .ws(request, socket as Socket, {}, head)
    .catch(() => socket.destroy());
}

function proxyTo(
  backend: Backend,
  request: IncomingMessage,
  fail: (message: string) => void,
): ProxyServer | void {
  const { protocol, port, host, origin } = backend.target;
  const hostname = backend.target.hostname.replace(/^\[|\]$/g, "");
  const report = (cause: string, remedy: string): void => {
    const message = `Cannot reach ${origin}, the proxy's target for "${backend.prefix}": ${cause}.\n${remedy}`;
    if (request.socket.writable) warnOnce(message);
    fail(message);
  };
  const isThisMachine = ["localhost", "0.0.0.0", request.socket.localAddress].includes(hostname);
  if (isThisMachine && Number(port) === request.socket.localPort)
    return report(
      "that is this server",
      "Run the backend on another port, or give this server one with --port.",
    );

  // A backend in development builds its links from the browser's Host, and checks Origin against it.
  // One with a certificate or a full name may share its address with others, and needs to hear that name.
  const needsOwnName = protocol === "https:" || (hostname.includes(".") && !isIP(hostname));
  // Rack believes the forwarded headers over Host, and refuses a form whose Origin differs from them.
  const asTarget = {
    host,
    "x-forwarded-host": host,
    "x-forwarded-proto": protocol.slice(0, -1),
    "x-forwarded-port": port || (protocol === "https:" ? "443" : "80"),
  };
  const headers: Record<string, string> = needsOwnName ? asTarget : {};
  if (needsOwnName) delete request.headers.forwarded;
  for (const name of needsOwnName ? (["origin", "referer"] as const) : []) {
    const url = request.headers[name];
    if (url) headers[name] = moveOrigin(url, originOf(request), origin);
  }
  return createProxyServer({
    target: { protocol, hostname, port },
    headers,
    xfwd: true,
    // A connection that is kept would fail the first request after the backend restarts.
    agent: false,
    cookieDomainRewrite: needsOwnName ? "" : { [hostname]: "" },
  }).on("error", ({ code, message }: NodeJS.ErrnoException) =>
    report(
      code ?? message,
      /CERT|SIGNATURE/.test(code ?? "")
        ? "To trust its certificate, name the file in NODE_EXTRA_CA_CERTS."
        : 'Start that server, or correct "proxy" in package.json.',
    ),
  );
}

/** The origin that the browser sees, also through a tunnel. */
const originOf = ({ headers }: IncomingMessage): string =>
  `${headers["x-forwarded-proto"] === "https" ? "https" : "http"}://${headers.host}`;

function moveOrigin(url: string, from: string, to: string): string {
  const rest = url.slice(from.length);
  return url.startsWith(from) && /^([/?#]|$)/.test(rest) ? to + rest : url;
}

const warned = new Set<string>();

/** A page that polls a backend would otherwise fill the terminal. */
function warnOnce(message: string): void {
  if (warned.has(message)) return;
  console.warn(`\n${message}`);
  warned.add(message);
  setTimeout(() => warned.delete(message), 10_000).unref();
}

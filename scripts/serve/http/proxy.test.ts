import assert from "node:assert/strict";
import { once } from "node:events";
import http from "node:http";
import { after, before, describe, it } from "node:test";
import { bivyFails, project, startServer, write } from "../../testing/scratch.ts";

async function listening(handle) {
  const server = http.createServer(handle);
  await once(server.listen(0, "127.0.0.1"), "listening");
  return Object.assign(server, { origin: `http://127.0.0.1:${server.address().port}` });
}

const seen = [];
const backend = await listening(async (request, response) => {
  const { method, url, headers } = request;
  seen.push(url);
  if (url === "/api/echo") return request.pipe(response);
  if (url === "/api/events") {
    response.writeHead(200, { "content-type": "text/event-stream" }).flushHeaders();
    return backend.emit("events", response);
  }
  if (url.startsWith("/api/go?"))
    return response
      .writeHead(303, {
        location: decodeURIComponent(url.slice(8)),
        "set-cookie": ["a=1; Path=/api", "b=2; Domain=127.0.0.1"],
      })
      .end();
  response.end(JSON.stringify({ method, url, headers, body: (await request.toArray()).join("") }));
});
backend.on("upgrade", (request, socket) => {
  seen.push(request.url);
  socket.write("HTTP/1.1 101 Switching Protocols\r\nconnection: upgrade\r\nupgrade: websocket\r\n\r\n");
  socket.on("error", () => {}).pipe(socket);
});
const down = await listening((_, response) => response.end("up again"));
const downPort = down.address().port;
down.close();
after(() => backend.close());

const WEBSOCKET = { connection: "upgrade", upgrade: "websocket" };

async function ask(server, path, { body, ...options } = {}) {
  const [response] = await once(http.request(server.url, { path, ...options }).end(body), "response");
  return {
    status: response.statusCode,
    headers: response.headers,
    body: (await response.toArray()).join(""),
  };
}

for (const command of ["serve", "preview"]) {
  describe(command, () => {
    let server;
    const proxy = { "/api": backend.origin, "/api/down/": down.origin };
    const echoOf = async (...request) => JSON.parse((await ask(server, ...request)).body);
    before(
      async () => (server = await startServer(project({ "package.json": { bivy: { proxy } } }), command)),
    );
    after(() => server.close());

    it("forwards every method, with its path, headers and body unchanged", async () => {
      for (const method of ["POST", "PUT", "PATCH", "DELETE", "OPTIONS", "PROPFIND"]) {
        const headers = { cookie: "a=1", "content-length": 2 };
        const echo = await echoOf("/api//a%2Fb/.c/%zz?d=%20+", { method, body: "é", headers });
        assert.deepEqual(
          [echo.method, echo.url, echo.body, echo.headers.cookie, echo.headers.host],
          [method, "/api//a%2Fb/.c/%zz?d=%20+", "é", "a=1", new URL(server.url).host],
        );
      }
      assert.equal((await echoOf("/api?a")).url, "/api?a");
    });

    it("forwards nothing else, and nothing for a foreign Host", async () => {
      seen.length = 0;
      assert.equal((await ask(server, "/apiary")).status, 404);
      assert.equal((await ask(server, "/other", { headers: WEBSOCKET })).status, 404);
      assert.equal((await ask(server, `${backend.origin}/api`)).status, 400);
      for (const headers of [{}, WEBSOCKET])
        assert.equal(
          (await ask(server, "/api", { headers: { ...headers, host: "other.example" } })).status,
          403,
        );
      assert.deepEqual(seen, []);
    });

    it("streams a body both ways", async () => {
      const request = http.request(`${server.url}api/echo`, { method: "POST" });
      request.write("first");
      const [response] = await once(request, "response");
      assert.equal(String(await once(response, "data")), "first");
      request.end("last");
      assert.equal((await response.toArray()).join(""), "last");
    });

    it("opens a stream of events at once, and closes it when the page does", async () => {
      const request = http.get(`${server.url}api/events`);
      const [[source], [response]] = await Promise.all([once(backend, "events"), once(request, "response")]);
      source.write("data: 1\n\n");
      assert.equal(String(await once(response, "data")), "data: 1\n\n");
      request.destroy();
      await once(source, "close");
    });

    it("forwards a WebSocket, and takes another upgrade as a plain request", async () => {
      const [, socket] = await once(http.get(`${server.url}api/socket`, { headers: WEBSOCKET }), "upgrade");
      socket.write("ping");
      assert.equal(String(await once(socket, "data")), "ping");
      socket.resetAndDestroy();
      const headers = { connection: "upgrade", upgrade: "h2c" };
      assert.equal((await echoOf("/api", { method: "POST", body: "kept", headers })).body, "kept");
    });

    it("hands back cookies and redirects, and keeps the browser on this server", async () => {
      const go = (to) => ask(server, `/api/go?${encodeURIComponent(to)}`);
      const { status, headers } = await go(`${backend.origin}/api/next?a`);
      assert.deepEqual(
        [status, headers.location, headers["set-cookie"]],
        [303, `${server.url}api/next?a`, ["a=1; Path=/api", "b=2"]],
      );
      for (const to of ["../next", "https://login.example/", `${backend.origin}0/`])
        assert.equal((await go(to)).headers.location, to);
    });

    it("names a backend that is down, and reaches it once it is up", async () => {
      for (const headers of [{}, WEBSOCKET]) {
        const { status, body } = await ask(server, "/api/down/a", { headers });
        assert.equal(status, 502);
        assert.ok(
          body.includes(`Cannot reach ${down.origin}, the proxy's target for "/api/down/": ECONNREFUSED`),
          body,
        );
      }
      await once(down.listen(downPort, "127.0.0.1"), "listening");
      assert.equal((await ask(server, "/api/down/a")).body, "up again");
      await once(down.close(), "close");
    });

    it("lives on when a backend dies in the middle of an answer", async () => {
      const [[source], [response]] = await Promise.all([
        once(backend, "events"),
        once(http.get(`${server.url}api/events`), "response"),
      ]);
      source.socket.resetAndDestroy();
      await assert.rejects(response.toArray());
      assert.equal((await ask(server, "/")).status, 200);
    });
  });
}

it('keeps its own files from a proxy for "/", and follows the setting as it changes', async (t) => {
  const root = project({ "package.json": { bivy: { proxy: { "/": backend.origin } } }, "a.txt": "own" });
  const server = await startServer(root);
  t.after(server.close);
  assert.equal((await ask(server, "/a.txt")).body, "own");
  assert.equal(
    (await ask(server, "/@bivy/overlay.ts")).headers["content-type"],
    "text/javascript; charset=utf-8",
  );
  assert.equal(JSON.parse((await ask(server, "/orders/42/")).body).url, "/orders/42/");
  assert.equal(JSON.parse((await ask(server, "/", { method: "POST" })).body).method, "POST");

  write(root, { "package.json": { bivy: { proxy: { "/": server.url } } } });
  let answer;
  do answer = await ask(server, "/orders/");
  while (answer.status === 200);
  assert.match(answer.body, /that is this server/);
});

it("refuses a setting that it could not honour", async () => {
  for (const proxy of [
    { api: backend.origin },
    { "/api/*": backend.origin },
    { "/api": "localhost:3000" },
    { "/api": `${backend.origin}/v1` },
  ]) {
    assert.match(
      await bivyFails(project({ "package.json": { bivy: { proxy } } }), "serve"),
      /"proxy".* cannot be .*\nWrite it like/,
    );
  }
});

import assert from "node:assert/strict";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { after, before, it } from "node:test";
import { bivyFails, emptyFolder, project, startServer, write } from "../testing/scratch.ts";

const outside = write(emptyFolder(), { "secret.txt": "secret" });
const root = project({
  "src/main.ts": "export const a: number = 1;",
  ".env": "secret",
  ".git/config": "secret",
  "a #1.txt": "fine",
  "docs/index.html": "<p>",
});
let server;

before(async () => {
  fs.symlinkSync(outside, path.join(root, "link"), "junction");
  server = await startServer(root, "serve", "--allow-host", "App.example", "--allow-host", ".tunnel.example");
});
after(() => server.close());

/** Sends a path as it is, which fetch would tidy first. */
function get(target, options = {}) {
  return new Promise((resolve) => {
    http
      .request(server.url, { path: target, ...options }, async (response) => {
        resolve({
          status: response.statusCode,
          headers: response.headers,
          body: (await response.toArray()).join(""),
        });
      })
      .end();
  });
}

it("listens on loopback", () => assert.match(server.url, /^http:\/\/127\.0\.0\.1:/));

it("strips types, and leaves the in-browser loader out", async () => {
  const { body, headers } = await get("/src/main.ts");
  assert.deepEqual(
    [body.split("\n")[0], headers["content-type"]],
    ["export const a         = 1;", "text/javascript; charset=utf-8"],
  );
  assert.doesNotMatch((await get("/")).body, /bivy-loader|text\/typescript/);
});

it("serves files with odd names, and folders by their index", async () => {
  assert.equal((await get("/a%20%231.txt")).body, "fine");
  assert.equal((await get("/docs")).headers.location, "./docs/");
  assert.equal((await get("/docs?a=1&b=%2F+x")).headers.location, "./docs/?a=1&b=%2F+x");
});

it("answers a missing asset with 404", async () => {
  for (const target of ["/a.wasm", "/src/gone.ts", "/some/route", "/@bivy/cli.ts"])
    assert.equal((await get(target)).status, 404, target);
});

it("refuses dotfiles and paths outside the project", async () => {
  const up = `/../${path.basename(outside)}/secret.txt`.replaceAll(" ", "%20");
  for (const target of [
    "/.env",
    "/%2eenv",
    "/.git/config",
    up,
    up.replace("..", "%2e%2e"),
    "/src/..%2f.env",
    "/link/secret.txt",
  ]) {
    assert.equal((await get(target)).status, 403, target);
  }
  for (const target of ["/%", "/a%00"]) assert.equal((await get(target)).status, 400, target);
});

it("refuses a foreign Host header, and writing methods", async () => {
  for (const host of ["evil.example", "localhost.evil.example:80"])
    assert.equal((await get("/", { headers: { host } })).status, 403);
  assert.equal((await get("/", { headers: { host: "localhost:1" } })).status, 200);
  assert.equal((await get("/", { method: "PUT" })).status, 405);
});

it("answers to the names that are allowed, without listening there", async () => {
  const statusFor = async (host) => (await get("/", { headers: { host } })).status;
  for (const host of ["app.example:443", "tunnel.example", "a.b.tunnel.example"])
    assert.equal(await statusFor(host), 200, host);
  for (const host of ["a.app.example", "mytunnel.example"]) assert.equal(await statusFor(host), 403, host);
  assert.match(
    await bivyFails(root, "serve", "--allow-host", "https://a.example"),
    /cannot be .*\n.*no scheme/,
  );
});

it("explains a busy or a wrong port", async () => {
  assert.match(
    await bivyFails(root, "serve", "--port", new URL(server.url).port),
    /^Port \d+ is already in use.*\n.*--port \d+/,
  );
  assert.match(await bivyFails(root, "serve", "--port", "x"), /--port cannot be "x"/);
});

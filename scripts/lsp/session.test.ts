import assert from "node:assert/strict";
import { it } from "node:test";
import { setImmediate } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { emptyFolder, installed, write } from "../testing/scratch.ts";
import { loadLibraries } from "./libraries.ts";
import { Session } from "./session.ts";

it("says that TypeScript does not answer, and gives up on one that never starts", async (t) => {
  const parts = Object.fromEntries(["async", "fs", "ast"].map((name) => [`./${name}`, "./empty.js"]));
  const exports = { ...parts, "./package.json": "./package.json" };
  const files = { "empty.js": "", "bin/tsc": "process.stdin.resume();" };
  const root = write(emptyFolder(), installed("typescript", files, { exports }));
  const messages = [];
  const editor = { sendNotification: (_, { message }) => messages.push(message) };
  const session = new Session(await loadLibraries(), editor, { rootUri: pathToFileURL(root).href });

  t.mock.timers.enable({ apis: ["setTimeout"] });
  let answer;
  void session.run(async () => "an answer").then((result) => (answer = result));
  for (; answer === undefined; await setImmediate()) t.mock.timers.tick(1000);
  assert.equal(answer, null);
  assert.match(messages[0], /^TypeScript has not answered for a while/);
  assert.match(messages[1], /^TypeScript has stopped \(it did not answer within a minute\)/);
});

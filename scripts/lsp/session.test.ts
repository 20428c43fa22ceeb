import assert from "node:assert/strict";
import { it } from "node:test";
import { setImmediate } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { fakeTypeScript } from "../testing/editor.ts";
import { emptyFolder, write } from "../testing/scratch.ts";
import { loadLibraries } from "./libraries.ts";
import { Session } from "./session.ts";

it("says that TypeScript does not answer, and gives up on one that never starts", async (t) => {
  const root = write(emptyFolder(), fakeTypeScript("process.stdin.resume();"));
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

import assert from "node:assert/strict";
import { EventEmitter } from "node:events";
import { createRequire } from "node:module";
import { PassThrough } from "node:stream";
import { test } from "node:test";
import { compileFunction } from "node:vm";
import { bivyFails, project } from "../testing/scratch.ts";
import { extensionFiles } from "./install-extension.ts";

test("the extension starts a project's code only in a trusted workspace", async () => {
  const root = project({ "scripts/bivy.js": "" });
  const handlers = {};
  /** Each other member takes a listener or a provider. */
  const withAnyMember = (members) =>
    new Proxy(members, { get: (_, name) => members[name] ?? ((handler) => void (handlers[name] = handler)) });
  const workspace = {
    isTrusted: false,
    textDocuments: [
      {
        uri: { scheme: "file", fsPath: `${root}/src/main.ts` },
        languageId: "typescript",
        version: 1,
        getText: () => "",
      },
    ],
    getWorkspaceFolder: () => ({ uri: { fsPath: root } }),
  };
  const started = [];
  const stream = () => new PassThrough();
  function spawn(command, words) {
    started.push([command, ...words]);
    return Object.assign(new EventEmitter(), { stdin: stream(), stdout: stream(), stderr: stream() });
  }

  const files = await extensionFiles();
  const vscode = {
    workspace: withAnyMember(workspace),
    languages: withAnyMember({}),
    window: withAnyMember({}),
    Uri: { file: String },
  };
  function load(name) {
    if (!name.startsWith("./"))
      return { vscode, "node:child_process": { spawn } }[name] ?? createRequire(import.meta.url)(name);
    const module = { exports: {} };
    compileFunction(files.get(`extension/${name.slice(2)}`), ["module", "require"])(module, load);
    return module.exports;
  }
  load(JSON.parse(files.get("extension/package.json")).main).activate({ subscriptions: [] });
  assert.deepEqual(started, []);

  workspace.isTrusted = true;
  handlers.onDidGrantWorkspaceTrust();
  assert.deepEqual(started, [["node", `${root}/scripts/bivy.js`, "lsp", "--stdio"]]);
});

test("with no editor to run, it says which file to install", async () => {
  assert.match(
    await bivyFails(project(), "vscode", "no-such-editor"),
    /Install from VSIX.* pick .*bivy\.vsix/,
  );
});

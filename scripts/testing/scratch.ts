// Throwaway projects, and Bivy's commands run on them as a user would.
import assert from "node:assert/strict";
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { HOME } from "../base/paths.ts";
import { type Server, serveStatic, type StaticOptions } from "./static-server.ts";

export { HOME };
export const CLI = path.join(HOME, "scripts/bivy.js");

export const pageWith = (body = "", head = "") => `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <title>Test</title>${head}
  </head>
  <body>
    ${body}
  </body>
</html>
`;
export const ENTRY = '<script type="text/typescript" src="src/main.ts"></script>';

type Contents = Record<string, string | object>;
type Child = ChildProcessWithoutNullStreams & { output: string };

const folders: string[] = [];
process.on("exit", () => folders.forEach((folder) => fs.rmSync(folder, { recursive: true, force: true })));

/** An empty folder with a space in its name, removed when the process ends. */
export function emptyFolder(): string {
  folders.push(fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "bivy test "))));
  return folders.at(-1)!;
}

/** Writes `{ path: content }`; an object is written as JSON. */
export function write(root: string, files: Contents): string {
  for (const [name, content] of Object.entries(files)) {
    const isData = typeof content === "object" && !ArrayBuffer.isView(content);
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), isData ? JSON.stringify(content, null, 2) : (content as string));
  }
  return root;
}

export const read = (root: string, name: string): string => fs.readFileSync(path.join(root, name), "utf8");

/** A small project with the given files. `linked` names packages to borrow from Bivy's own node_modules. */
export function project(files: Contents = {}, linked: string[] = []): string {
  const defaults = { "package.json": { type: "module" }, "index.html": pageWith(ENTRY), "src/main.ts": "" };
  const root = write(emptyFolder(), { ...defaults, ...files });
  for (const name of linked)
    link(path.join(HOME, "node_modules", name), path.join(root, "node_modules", name));
  return root;
}

export function link(target: string, at: string): void {
  fs.mkdirSync(path.dirname(at), { recursive: true });
  try {
    fs.symlinkSync(target, at, "junction");
  } catch (error) {
    // Wine has no links.
    if ((error as NodeJS.ErrnoException).code !== "ENOTSUP") throw error;
    fs.cpSync(target, at, { recursive: true });
  }
}

/** The files of an installed package, for `project`. */
export function installed(
  name: string,
  files: Contents,
  manifest = {},
  folder = `node_modules/${name}`,
): Contents {
  const all = { "package.json": { name, version: "1.0.0", ...manifest }, ...files };
  return Object.fromEntries(Object.entries(all).map(([file, content]) => [`${folder}/${file}`, content]));
}

/** A copy of this project's pages and source, which shares its installed packages. */
export function copyOfApp(): string {
  const root = emptyFolder();
  const left = /^(\.git|node_modules|vendor|dist|scripts|e2e|bench|docs)$/;
  for (const name of fs.readdirSync(HOME).filter((name) => !left.test(name))) {
    fs.cpSync(path.join(HOME, name), path.join(root, name), { recursive: true });
  }
  for (const name of fs.readdirSync(path.join(HOME, "node_modules")).filter((name) => name[0] !== ".")) {
    const target = fs.realpathSync(path.join(HOME, "node_modules", name));
    const isWorkspace = target.startsWith(path.join(HOME, "packages"));
    link(isWorkspace ? target.replace(HOME, root) : target, path.join(root, "node_modules", name));
  }
  return root;
}

/** Starts a program; `child.output` grows with what it prints. */
export function launch(cwd: string, command: string, args: string[], env = {}): Child {
  // A test runner started from a test would otherwise report to this one.
  const options = { cwd, env: { ...process.env, NODE_TEST_CONTEXT: undefined, ...env } };
  const child = Object.assign(spawn(command, args, options), { output: "" });
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (child.output += text));
  return child;
}

export async function run(
  cwd: string,
  command: string,
  args: string[],
  env = {},
): Promise<{ status: number; output: string }> {
  const child = launch(cwd, command, args, env);
  const [status] = await once(child, "close");
  return { status, output: child.output };
}

/** Runs a Bivy command that must succeed, and returns what it printed. */
export async function bivy(root: string, ...args: string[]): Promise<string> {
  const { status, output } = await run(root, process.execPath, [CLI, ...args]);
  assert.equal(status, 0, output);
  return output;
}

/** Runs a Bivy command that must fail, and returns what it printed. */
export async function bivyFails(root: string, ...args: string[]): Promise<string> {
  const { status, output } = await run(root, process.execPath, [CLI, ...args]);
  assert.equal(status, 1, output);
  return output;
}

/** Starts `bivy serve` or `bivy preview` on a free port. */
export function startServer(
  root: string,
  command = "serve",
  ...flags: string[]
): Promise<Server & { child: Child }> {
  const child = launch(root, process.execPath, [CLI, command, "--port", "0", ...flags]);
  return new Promise((resolve, reject) => {
    child.on("close", () => reject(new Error(child.output)));
    child.stdout.on("data", () => {
      const url = /http:\/\/\S+\/(?=\s)/.exec(child.output)?.[0];
      if (url) resolve({ url, child, close: () => child.kill() });
    });
  });
}

/** The three ways to serve a project. Each takes its root and gives `{ url, close }`. */
export const WAYS = {
  "npm start": (root) => startServer(root),
  "static server": async (root, options?) => {
    await bivy(root, "copy-deps");
    return serveStatic(root, options);
  },
  "dist/": async (root, options?) => {
    await bivy(root, "build");
    return serveStatic(path.join(root, "dist"), options);
  },
} satisfies Record<string, (root: string, options?: StaticOptions) => Promise<Server>>;

/** Every file under a folder, as `{ path: content }`. */
export function snapshot(folder: string): Record<string, string> {
  const names = fs.readdirSync(folder, { recursive: true, encoding: "utf8" }).sort();
  const files = names.filter((name) => fs.statSync(path.join(folder, name)).isFile());
  return Object.fromEntries(
    files.map((name) => [name.replaceAll("\\", "/"), fs.readFileSync(path.join(folder, name), "latin1")]),
  );
}

// The protocol's libraries, as one script. They are devDependencies, so that no first install has to fetch them.
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import type { Readable, Writable } from "node:stream";
import { compileFunction } from "node:vm";
import type { MessageConnection } from "vscode-jsonrpc/node";
import { HOME } from "../base/paths.ts";
import { Problem } from "../base/problem.ts";
import { readCached, readPacked, writeCached } from "../bootstrap/cache.js";
import { runNpm } from "../bootstrap/npm.js";
import { readManifest } from "../project/project.ts";

export type Libraries = typeof import("vscode-jsonrpc/node") &
  typeof import("vscode-languageserver-textdocument");

export const LIBRARIES = "lsp-libraries.cjs";
const ENTRIES = {
  "vscode-jsonrpc": "vscode-jsonrpc/node",
  "vscode-languageserver-textdocument": "vscode-languageserver-textdocument",
};

/** The package comes with it. A clone makes it when it is first needed. */
export async function librariesScript(): Promise<string> {
  const packed = readPacked(LIBRARIES);
  if (packed) return packed.toString();
  const { devDependencies = {} } = readManifest(path.join(HOME, "package.json"));
  const specs = Object.keys(ENTRIES).map((name) => `${name}@${devDependencies[name]}`);
  const name = `${specs.join("+")}.cjs`;
  const cached = readCached(name);
  if (cached) return cached.toString();

  const isInstalled = Object.keys(ENTRIES).every((each) =>
    fs.existsSync(path.join(HOME, "node_modules", each)),
  );
  const script = isInstalled ? await bundle(HOME) : await fetchAndBundle(specs);
  writeCached(name, script);
  return script;
}

export async function loadLibraries(): Promise<Libraries> {
  const module = { exports: {} };
  compileFunction(await librariesScript(), ["module", "require"], { filename: LIBRARIES })(
    module,
    createRequire(import.meta.url),
  );
  return module.exports as Libraries;
}

async function fetchAndBundle(specs: string[]): Promise<string> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "bivy-lsp-"));
  try {
    if (
      runNpm(["install", "--prefix", folder, "--prefer-offline", "--ignore-scripts", ...specs], folder, {
        isQuiet: true,
      })
    )
      return await bundle(folder);
    throw new Problem(
      `The language server needs ${specs.join(" and ")}, and npm could not fetch them.`,
      "See its error above.",
    );
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

async function bundle(root: string): Promise<string> {
  const { build } = await import("../formats/esbuild.ts");
  const { licenceText } = await import("../formats/resolve/licences.ts");
  const contents = Object.values(ENTRIES)
    .map((entry) => `export * from "${entry}";`)
    .join("");
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: root },
    bundle: true,
    minify: true,
    platform: "node",
    tsconfigRaw: {},
    write: false,
  });
  const packages = Object.keys(ENTRIES).map((name) => {
    const folder = path.join(root, "node_modules", name);
    const manifest = readManifest(path.join(folder, "package.json"));
    return { folder, manifest, name, version: manifest.version! };
  });
  return `/*\n${licenceText(packages)}*/\n${outputFiles![0]!.text}`;
}

/** The library's own writer sends a header and its body apart, which wakes the other process twice. */
export function connect(rpc: Libraries, input: Readable, output: Writable): MessageConnection {
  const writer = Object.assign(new rpc.StreamMessageWriter(output), {
    async write(message: object): Promise<void> {
      const body = JSON.stringify(message);
      output.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
    },
  });
  return rpc.createMessageConnection(new rpc.StreamMessageReader(input), writer);
}

// `bivy vscode`: packs the extension, and hands it to the editor's own command.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { crc32 } from "node:zlib";
import { bufferOf, type Files } from "../base/files.ts";
import { HOME } from "../base/paths.ts";
import { Problem } from "../base/problem.ts";
import { build } from "../formats/esbuild.ts";
import { readManifest } from "../project/project.ts";
import { LIBRARIES, librariesScript } from "./libraries.ts";

export async function installExtension(command = "code"): Promise<void> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "bivy-"));
  const file = path.join(folder, "bivy.vsix");
  fs.writeFileSync(file, zip(await extensionFiles()));
  const words = [command, "--install-extension", file, "--force"];
  // On Windows the command is a batch file, which only a shell can start.
  const { status, error } =
    process.platform === "win32"
      ? spawnSync(words.map((word) => (/\s/.test(word) ? `"${word}"` : word)).join(" "), {
          stdio: "inherit",
          shell: true,
        })
      : spawnSync(command, words.slice(1), { stdio: "inherit" });
  if (status === 0) return fs.rmSync(folder, { recursive: true });
  throw new Problem(
    error ? `Cannot run "${command}": ${error.message}.` : `"${command}" did not install the extension.`,
    `Name your editor's command, as in "bivy vscode codium". Or choose "Extensions: Install from VSIX…" in the editor, and pick ${file}`,
  );
}

export async function extensionFiles(): Promise<Files> {
  const folder = path.join(HOME, "scripts/lsp/vscode");
  const { version } = readManifest(path.join(HOME, "package.json"));
  const { outputFiles } = await build({
    absWorkingDir: folder,
    entryPoints: ["./extension.ts"],
    bundle: true,
    platform: "node",
    external: ["vscode", `./${LIBRARIES}`],
    tsconfigRaw: {},
    write: false,
  });
  return new Map([
    [
      "extension/package.json",
      JSON.stringify({ ...readManifest(path.join(folder, "manifest.json")), version }),
    ],
    ["extension/grammar.json", fs.readFileSync(path.join(folder, "grammar.json"), "utf8")],
    ["extension/extension.cjs", outputFiles[0]!.text],
    [`extension/${LIBRARIES}`, await librariesScript()],
  ]);
}

/** A .vsix is a ZIP archive. This one stores its files as they are. */
function zip(files: Files): Buffer {
  /** Little-endian numbers, each as its size in bytes and its value. */
  const pack = (...fields: [size: 2 | 4, value: number][]): Buffer =>
    Buffer.concat(
      fields.map(([size, value]) =>
        Buffer.from([0, 8, 16, 24].slice(0, size).map((shift) => value >>> shift)),
      ),
    );
  const entries: Buffer[] = [];
  const directory: Buffer[] = [];
  let offset = 0;
  for (const [name, content] of files) {
    const [label, data] = [Buffer.from(name), bufferOf(content)];
    // Version, flags, method, 1 January 1980, checksum, both sizes, and the lengths of name and extra field.
    const header = pack(
      [2, 10],
      [2, 0],
      [2, 0],
      [4, 0x210000],
      [4, crc32(data)],
      [4, data.length],
      [4, data.length],
      [2, label.length],
      [2, 0],
    );
    entries.push(Buffer.concat([pack([4, 0x04034b50]), header, label, data]));
    directory.push(pack([4, 0x02014b50], [2, 10]), header, Buffer.alloc(10), pack([4, offset]), label);
    offset += entries.at(-1)!.length;
  }
  const index = Buffer.concat(directory);
  const end = pack(
    [4, 0x06054b50],
    [4, 0],
    [2, files.size],
    [2, files.size],
    [4, index.length],
    [4, offset],
    [2, 0],
  );
  return Buffer.concat([...entries, index, end]);
}

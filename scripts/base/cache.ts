// Results of earlier runs. They hold paths of this machine, so they live beside Bivy's packages and not in vendor/.
import path from "node:path";
import { packedFile, readCached, writeCached } from "../bootstrap/cache.js";
import { listFiles, shortHash } from "./files.ts";
import { memoizeByFile } from "./memoize.ts";
import { HOME } from "./paths.ts";
import { stampOf } from "./stamps.ts";

/** Changes whenever Bivy itself or its tools do. */
export const toolStamp = (): string => (knownToolStamp ??= readToolStamp());

/** A running command keeps the code that it started with. */
let knownToolStamp: string | undefined;

function readToolStamp(): string {
  const packed = stampOf(packedFile("cli.cjs"));
  if (packed) return packed;
  const sources = listFiles(path.join(HOME, "scripts")).filter((file) => !file.endsWith(".test.ts"));
  const tools = ["esbuild", "@babel/parser", "oxc-parser", "oxc-resolver"].map((name) =>
    path.join(HOME, "node_modules", name, "package.json"),
  );
  return shortHash([...sources, ...tools].map(stampOf));
}

/** A file starts with its key, so that an outdated one need not be parsed. */
const headOf = (key: string): Buffer => Buffer.from(`{"key":${JSON.stringify(key)},"value":`);

export function readCache<T>(name: string, key: string): T | undefined {
  try {
    const [stored, head] = [readCached(`${name}.json`)!, headOf(key)];
    return stored.subarray(0, head.length).equals(head) ? JSON.parse(`${stored}`).value : undefined;
  } catch {
    return undefined; // Absent or damaged: either way, the work is done again.
  }
}

export function writeCache<T>(name: string, key: string, value: T): T {
  writeCached(`${name}.json`, headOf(key), JSON.stringify(value), "}");
  return value;
}

/** A parser is slow until it has warmed up, so each file's last result is also kept between runs. */
export function cachedOnDisk<T>(
  kind: string,
  work: (text: string, file: string) => T,
): (file: string, text: string) => T {
  return memoizeByFile((file, text) => {
    const [name, key] = [`${kind}-${shortHash([file])}`, toolStamp() + text];
    return readCache<T>(name, key) ?? writeCache(name, key, work(text, file));
  });
}

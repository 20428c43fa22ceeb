import fs from "node:fs";
import path from "node:path";
import { decode } from "../../base/encoding.ts";
import { listFiles } from "../../base/files.ts";
import { isInNodeModules } from "../../base/paths.ts";
import { isStampOfFile, stampOf, type Stamps } from "../../base/stamps.ts";
import { languageOf } from "../../js/parse.ts";
import { ModuleRecord, readModule } from "../../js/record.ts";

/** What was worked out from files, by "what\0file", each with the stamp that its file had. */
export type FileMemo = Map<string, [stamp: string, value: unknown]>;

/** Reads from disk and remembers what it looked at, so that a later run can tell whether anything changed. */
export class Inputs {
  readonly stamps: Stamps = {};
  readonly memo: FileMemo;
  /** The keys of `memo` that were asked for here. */
  readonly derived: Set<string> = new Set();
  #outer?: Inputs;
  #places = new Set<string>();
  #texts = new Map<string, string>();
  #records = new Map<string, ModuleRecord>();
  #latest?: ModuleRecord;

  /** `outer` is of the whole command. What it has read and worked out is used here too, if the file is the same. */
  constructor(outer?: Inputs) {
    this.#outer = outer;
    this.memo = outer?.memo ?? new Map();
  }

  exists(file: string): boolean {
    return (this.stamps[file] ??= stampOf(file)) !== "";
  }

  isFile(file: string): boolean {
    return this.exists(file) && isStampOfFile(this.stamps[file]!);
  }

  isFolder(file: string): boolean {
    return this.exists(file) && !this.isFile(file);
  }

  bytes(file: string): Buffer {
    this.exists(file);
    return fs.readFileSync(file);
  }

  text(file: string): string {
    if (!this.#texts.has(file)) {
      const outer = this.#outer;
      const isSame = outer && this.exists(file) && outer.stamps[file] === this.stamps[file];
      this.#texts.set(file, (isSame && outer.#texts.get(file)) || decode(this.bytes(file)));
    }
    return this.#texts.get(file)!;
  }

  /** Of the installed files, only the latest keeps its tree. */
  record(file: string): ModuleRecord {
    if (!isInNodeModules(file)) return readModule(file, this.text(file));
    if (!this.#records.has(file)) {
      const [code, known] = [this.text(file), this.#outer && this.#outer.#records.get(file)];
      this.#records.set(file, known?.code === code ? known.copy() : new ModuleRecord(code, languageOf(file)));
    }
    if (this.#latest !== this.#records.get(file)) this.#latest?.release();
    return (this.#latest = this.#records.get(file)!);
  }

  /** Works something out from a file's text alone, once for as long as the file stays the same. */
  derive<T>(what: string, file: string, work: (record: ModuleRecord) => T): T {
    this.exists(file);
    const [key, stamp] = [`${what}\0${file}`, this.stamps[file]!];
    this.derived.add(key);
    if (this.memo.get(key)?.[0] !== stamp) this.memo.set(key, [stamp, work(this.record(file))]);
    return this.memo.get(key)![1] as T;
  }

  /** Notes a file and the folders around it, up to `top`. A file that is added there can change what an import means. */
  notePlace(file: string, top: string): void {
    this.exists(file);
    for (
      let folder = path.dirname(file);
      folder.length >= top.length && !this.#places.has(folder);
      folder = path.dirname(folder)
    ) {
      this.#places.add(folder);
      this.exists(folder);
      this.exists(path.join(folder, "package.json"));
    }
  }

  /** Whether any file whose text was read holds `word`. */
  hasRead(word: string): boolean {
    return [...this.#texts.values()].some((text) => text.includes(word));
  }

  /** Whether files are as they were. They count as looked at. */
  areCurrent(stamps: Stamps): boolean {
    return Object.keys(stamps).every((file) => (this.stamps[file] ??= stampOf(file)) === stamps[file]);
  }

  /** Takes over what others have looked at. */
  adopt(stamps: Stamps): void {
    for (const file of Object.keys(stamps)) this.stamps[file] ??= stamps[file]!;
  }

  list(folder: string): string[] {
    return this.exists(folder) ? listFiles(folder, (each) => this.exists(each)) : [];
  }
}

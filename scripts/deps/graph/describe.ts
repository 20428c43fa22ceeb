import path from "node:path";
import { stat } from "../../base/files.ts";
import { isScriptOrModule } from "../../base/paths.ts";
import type { Inspector } from "../../formats/inspect/inspector.ts";
import type { VendoredPackage } from "./vendored-package.ts";

export interface PackageSummary {
  name: string;
  version: string;
  format: string;
  bytes: number;
}

const FORMAT_NAMES = { esm: "ES module", commonjs: "CommonJS", amd: "AMD", classic: "classic script" };

const kindOfFile = (file: string): string =>
  ({ ".css": "CSS", ".json": "JSON", ".wasm": "wasm" })[path.extname(file)] ?? "files";

/** What to call the format of an entry that is imported. */
export async function formatOf(inspector: Inspector, file: string): Promise<string> {
  if (!isScriptOrModule(file)) return kindOfFile(file);
  const facts = await inspector.factsOf(file);
  return facts?.format === "commonjs" && facts.isUniversal ? "UMD" : FORMAT_NAMES[facts?.format ?? "esm"];
}

/** A package's line in what copy-deps prints. */
export function describePackage({ pkg, entries, build }: VendoredPackage): PackageSummary {
  const copies = [...entries.values()].flatMap(({ file, kind }) => (kind === "file" ? file : []));
  const formats = copies.map((file) => (isScriptOrModule(file) ? "classic script" : kindOfFile(file)));
  const format = [...new Set([...formats, ...(build?.formats ?? [])])].sort().join(", ") || "inlined";
  const bytes = copies.reduce(
    (sum, file) => sum + (file.endsWith(".map") ? 0 : stat(file)!.size),
    build?.bytes ?? 0,
  );
  return { name: pkg.name, version: pkg.version, format, bytes };
}

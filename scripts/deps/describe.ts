import path from "node:path";
import type { Context } from "../formats/context.ts";
import { isScriptOrModule } from "../project/paths.ts";
import type { Folder } from "./link.ts";
import type { Unit } from "./unit.ts";

export interface PackageSummary {
  name: string;
  version: string;
  format: string;
  bytes: number;
}

const FORMAT_NAMES = { esm: "ES module", commonjs: "CommonJS", amd: "AMD", classic: "classic script" };

/** A package's line in what copy-deps prints. */
export async function describePackage(
  context: Context,
  { pkg, entries }: Unit,
  { files }: Folder,
): Promise<PackageSummary> {
  const formats = [...entries.values()].map(async ({ file, face }) => {
    if (!isScriptOrModule(file))
      return { ".css": "CSS", ".json": "JSON", ".wasm": "wasm" }[path.extname(file)] ?? "files";
    if (face === "file") return "classic script";
    const facts = await context.factsOf(file);
    return facts?.format === "commonjs" && facts.isUniversal ? "UMD" : FORMAT_NAMES[facts?.format ?? "esm"];
  });
  const format = [...new Set(await Promise.all(formats))].sort().join(", ") || "inlined";
  const bytes = [...files].reduce(
    (sum, [name, content]) => sum + (name.endsWith(".map") ? 0 : Buffer.byteLength(content)),
    0,
  );
  return { name: pkg.name, version: pkg.version, format, bytes };
}

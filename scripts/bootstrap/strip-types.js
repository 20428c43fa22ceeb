import { createHash } from "node:crypto";
import fs from "node:fs";
import { createRequire } from "node:module";
import { readCached, writeCached } from "./cache.js";

const OPTIONS = { transforms: ["typescript"], disableESTransforms: true, keepUnusedImports: true };

/** A module hook for Node. Results are cached by content, as each test file is a process of its own. */
export function load(url, context, nextLoad) {
  if (!url.startsWith("file:") || !url.endsWith(".ts")) return nextLoad(url, context);
  const typed = fs.readFileSync(new URL(url), "utf8");
  const name = createHash("sha256").update(typed).digest("hex").slice(0, 32);
  let source = readCached(name)?.toString();
  if (source === undefined) {
    const { transform } = createRequire(import.meta.url)("sucrase");
    source = transform(typed, { ...OPTIONS, filePath: url }).code;
    writeCached(name, source);
  }
  return { format: "module", source, shortCircuit: true };
}

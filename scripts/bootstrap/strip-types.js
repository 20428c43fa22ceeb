import { createHash } from "node:crypto";
import fs from "node:fs";
import { createRequire } from "node:module";

const cache = new URL("../../node_modules/.cache/bivy/", import.meta.url);

/** A module hook for Node. Results are cached by content, as each test file is a process of its own. */
export function load(url, context, nextLoad) {
  if (!url.startsWith("file:") || !url.endsWith(".ts")) return nextLoad(url, context);
  const typed = fs.readFileSync(new URL(url), "utf8");
  const cached = new URL(createHash("sha256").update(typed).digest("hex").slice(0, 32), cache);
  const source = fs.existsSync(cached) ? fs.readFileSync(cached, "utf8") : strip(typed, url, cached);
  return { format: "module", source, shortCircuit: true };
}

function strip(typed, filePath, cached) {
  const { transform } = createRequire(import.meta.url)("sucrase");
  const options = {
    transforms: ["typescript"],
    disableESTransforms: true,
    keepUnusedImports: true,
    filePath,
  };
  const { code } = transform(typed, options);
  try {
    const draft = new URL(`${cached}.${process.pid}`);
    fs.mkdirSync(cache, { recursive: true });
    fs.writeFileSync(draft, code);
    fs.renameSync(draft, cached);
  } catch {
    // A read-only install only starts slower.
  }
  return code;
}

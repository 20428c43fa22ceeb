// Node takes longer to load the commands file by file than most of them take to run. So they are bundled once,
// and again whenever a source changes.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const scripts = fileURLToPath(new URL("..", import.meta.url));
const cache = path.join(scripts, "../node_modules/.cache/bivy/cli");
const recordFile = path.join(cache, "record.json");

/** These hold native code, or find their own files at run time. */
const UNBUNDLED = ["esbuild", "oxc-parser", "oxc-resolver", "@web/test-runner"];

function stampOf(inputs) {
  const stats = inputs.map((input) => fs.statSync(path.join(scripts, input), { throwIfNoEntry: false }));
  return [scripts, ...stats.map((stat) => `${stat?.size}:${stat?.mtimeMs}:${stat?.ctimeMs}`)].join();
}

/** The URL of the bundled commands, or nothing if they cannot be bundled or stored. */
export async function compiledCli() {
  try {
    const known = fs.existsSync(recordFile) && JSON.parse(fs.readFileSync(recordFile, "utf8"));
    const { entry } = known && known.stamp === stampOf(known.inputs) ? known : await compile();
    return pathToFileURL(path.join(cache, entry)).href;
  } catch {
    return undefined;
  }
}

async function compile() {
  fs.mkdirSync(cache, { recursive: true });
  const { build } = await import("esbuild");
  const { outputFiles, metafile } = await build({
    absWorkingDir: scripts,
    entryPoints: ["cli.ts"],
    entryNames: "[name]-[hash]",
    outdir: cache,
    outExtension: { ".js": ".mjs" },
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    external: UNBUNDLED,
    plugins: [{ name: "required", setup: requireCommonJs }],
    banner: { js: 'const require = process.getBuiltinModule("module").createRequire(import.meta.url);' },
    // Modules use this only to find Bivy's folder, two levels up, and its packages.
    define: { "import.meta.url": JSON.stringify(import.meta.url) },
    tsconfigRaw: {},
    logLevel: "silent",
    metafile: true,
    write: false,
  });
  const inputs = Object.keys(metafile.inputs).filter((input) => !input.startsWith("required:"));
  inputs.push("bootstrap/compile.js");
  const entry = outputFiles.map((file) => path.basename(file.path)).find((name) => name.startsWith("cli-"));
  const record = { entry, inputs, stamp: stampOf(inputs) };
  // Names hold hashes and files arrive by renaming, so another run never sees half of one.
  for (const { path: file, text } of [...outputFiles, { path: recordFile, text: JSON.stringify(record) }]) {
    fs.writeFileSync(`${file}.${process.pid}`, text);
    fs.renameSync(`${file}.${process.pid}`, file);
  }
  return record;
}

/** To import CommonJS, Node first reads it for its names. For these two, that takes longer than running them. */
function requireCommonJs(build) {
  build.onResolve({ filter: /^(esbuild|oxc-resolver)$/ }, ({ path, kind }) =>
    kind === "require-call" ? undefined : { path, namespace: "required" },
  );
  build.onLoad({ filter: /./, namespace: "required" }, ({ path }) => ({
    contents: `module.exports = require("${path}");`,
  }));
}

// Node takes longer to load the commands file by file than most of them take to run. So they are one bundle, with V8's
// compiled code kept beside it. The package comes with the bundle; a clone makes it again whenever a source changes.
import { createHash } from "node:crypto";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";
import { cacheFile, packedFile, readCached, readPacked, writeCached } from "./cache.js";

const scripts = fileURLToPath(new URL("..", import.meta.url));
export const BUNDLE = "cli.cjs";

/** The exports of command-line.ts, or nothing if it cannot be bundled. */
export async function compiledCli(command = "") {
  const bundle = packedBundle() ?? storedBundle() ?? (await newBundle().catch(() => undefined));
  if (!bundle) return;

  // V8 checks little more than the length of the code, so its data starts with the bundle's stamp.
  const stamp = Buffer.from(bundle.stamp);
  const name = `cli-${command.replace(/[^a-z]/g, "").slice(0, 20)}.v8`;
  const stored = readCached(name);
  const cachedData = stored?.subarray(0, stamp.length).equals(stamp)
    ? stored.subarray(stamp.length)
    : undefined;
  const script = new Script(bundle.code, { filename: bundle.filename, cachedData });
  const load = script.runInThisContext();
  const { main } = load(createRequire(import.meta.url), (specifier) => import(specifier), import.meta.url);

  return {
    async main(words) {
      await main(words);
      // V8 compiles a function when it is first called, so only a whole run shows what is worth keeping.
      const lacksCodeCache = !cachedData || script.cachedDataRejected;
      // remove-demo takes away the very sources that the bundle was made from.
      if (lacksCodeCache && !process.exitCode && fs.existsSync(path.join(scripts, "bootstrap")))
        writeCached(name, stamp, script.createCachedData());
    },
  };
}

/** A bundle's last line is a comment that says what it was made from. */
const withLabel = (code, label) => `${code}\n//${JSON.stringify(label)}`;
const labelOf = (code) => JSON.parse(code.slice(code.lastIndexOf("\n//") + 3));

function packedBundle() {
  const code = readPacked(BUNDLE)?.toString();
  return code && { code, stamp: labelOf(code).stamp, filename: packedFile(BUNDLE) };
}

function stampOf(inputs) {
  const stats = inputs.map((input) => fs.statSync(path.join(scripts, input), { throwIfNoEntry: false }));
  return [scripts, ...stats.map((stat) => `${stat?.size}:${stat?.mtimeMs}:${stat?.ctimeMs}`)].join();
}

function storedBundle() {
  try {
    const code = readCached(BUNDLE).toString();
    const { inputs, stamp } = labelOf(code);
    return stamp === stampOf(inputs) ? { code, stamp, filename: cacheFile(BUNDLE) } : undefined;
  } catch {
    return undefined; // Absent or damaged.
  }
}

async function newBundle() {
  const startedAt = Date.now();
  const bundle = await bundleCli();
  // A source that was saved meanwhile may have been read before that. Its stamp must then match no later run's.
  const wasSaved = (input) =>
    fs.statSync(path.join(scripts, input), { throwIfNoEntry: false })?.ctimeMs > startedAt;
  const stamp = stampOf(bundle.inputs) + (bundle.inputs.some(wasSaved) ? ",stale" : "");
  const isInstalled = scripts.split(path.sep).includes("node_modules");
  const code = withLabel(isInstalled ? withInstalledManual(bundle.code) : bundle.code, {
    inputs: bundle.inputs,
    stamp,
  });
  writeCached(BUNDLE, code);
  return { code, stamp, filename: cacheFile(BUNDLE) };
}

/** Messages name the manual's pages as they lie in a clone. A project has them in the package. */
export const withInstalledManual = (text) =>
  text.replace(/(?<=[ (]|\\n)docs\/(?=[\w-]+\.md)/g, "node_modules/bivy/docs/");

/** The bundle for the package, the files that went into it, and what Bivy's own among them import. */
export async function bundleForPackage() {
  // The first run has no compiled code yet, and reads all of this. Names stay, for the sake of stack traces.
  const { code, inputs, imported } = await bundleCli({ minifyWhitespace: true, legalComments: "none" });
  const stamp = createHash("sha256").update(code).digest("hex");
  return {
    code: withLabel(withInstalledManual(code), { stamp }),
    inputs: inputs.map((input) => path.join(scripts, input)),
    imported,
  };
}

/** The code is a function that gives the exports. It names no folder of this machine, and so can run on any. */
async function bundleCli(options) {
  const { build } = await import("esbuild");
  const { outputFiles, metafile } = await build({
    absWorkingDir: scripts,
    entryPoints: ["command-line.ts"],
    bundle: true,
    format: "cjs",
    platform: "node",
    // These find their own files at run time.
    external: ["esbuild", "oxc-resolver"],
    supported: { "dynamic-import": false },
    plugins: [{ name: "native-code", setup: keepNativeCodeInReach }],
    // Bivy's modules use this only to find its folder, two levels up, and its packages.
    define: { "import.meta.url": "__bootstrapUrl" },
    tsconfigRaw: {},
    logLevel: "silent",
    metafile: true,
    write: false,
    ...options,
  });
  const body = outputFiles[0].text
    // A script has no import(), so esbuild has made it a require(), which cannot load every module.
    .replace(/\(\) ?=> ?__toESM\(require\(/g, "() => Promise.resolve(__import(")
    // esbuild would copy each member of node:fs for each of the many files that import it.
    .replace(/__toESM\((require\("node:\w+"\)), ?1\)/g, "({ __proto__: $1, default: $1 })")
    // One sign beyond ASCII, which esbuild leaves in comments and raw patterns, makes V8 hold all at twice the size.
    .replace(/[\u0080-\uffff]/g, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return {
    // In brackets, a function is compiled at once, and not read a second time when it is called.
    code: `(function (require, __import, __bootstrapUrl) {const __resolve = require.resolve, module = {};${body}return module.exports;})`,
    inputs: [...new Set([...Object.keys(metafile.inputs), "bootstrap/compile.js"])],
    imported: Object.entries(metafile.inputs).flatMap(([input, { imports }]) =>
      input.startsWith("../") ? [] : imports.map(({ original, path: target }) => original ?? target),
    ),
  };
}

/** The parser looks for its native part from its own folder. */
function keepNativeCodeInReach(build) {
  build.onLoad({ filter: /oxc-parser[\\/].*\.js$/ }, ({ path: file }) => {
    const inPackage = file.slice(file.lastIndexOf("oxc-parser")).replaceAll("\\", "/");
    const place = `__resolve(${JSON.stringify(inPackage)})`;
    return { contents: fs.readFileSync(file, "utf8").replace(/import\.meta\.url/g, place) };
  });
}

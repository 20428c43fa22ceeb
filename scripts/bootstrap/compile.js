// Node takes longer to load the commands file by file than most of them take to run. So they are bundled once, and
// again whenever a source changes, and V8's compiled code is kept beside the bundle.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { Script } from "node:vm";
import { cacheFile, readCached, writeCached } from "./cache.js";

const scripts = fileURLToPath(new URL("..", import.meta.url));
const BUNDLE = "cli.cjs";

/** The exports of command-line.ts, or nothing if it cannot be bundled. */
export async function compiledCli(command = "") {
  const bundle = storedBundle() ?? (await newBundle().catch(() => undefined));
  if (!bundle) return;

  // V8 checks little more than the length of the code, so its data starts with the bundle's stamp.
  const stamp = Buffer.from(bundle.stamp);
  const name = `cli-${command.replace(/[^a-z]/g, "").slice(0, 20)}.v8`;
  const stored = readCached(name);
  const cachedData = stored?.subarray(0, stamp.length).equals(stamp)
    ? stored.subarray(stamp.length)
    : undefined;
  const script = new Script(bundle.code, { filename: cacheFile(BUNDLE), cachedData });
  const load = script.runInThisContext();
  const { main } = load(createRequire(import.meta.url));

  return {
    async main(words) {
      await main(words);
      // V8 compiles a function when it is first called, so only a whole run shows what is worth keeping.
      const lacksCodeCache = !cachedData || script.cachedDataRejected;
      if (lacksCodeCache && !process.exitCode)
        writeCached(name, Buffer.concat([stamp, script.createCachedData()]));
    },
  };
}

function stampOf(inputs) {
  const stats = inputs.map((input) => fs.statSync(path.join(scripts, input), { throwIfNoEntry: false }));
  return [scripts, ...stats.map((stat) => `${stat?.size}:${stat?.mtimeMs}:${stat?.ctimeMs}`)].join();
}

/** The bundle's last line is a comment that says what it was made from. */
function storedBundle() {
  try {
    const code = readCached(BUNDLE).toString();
    const { inputs, stamp } = JSON.parse(code.slice(code.lastIndexOf("\n//") + 3));
    return stamp === stampOf(inputs) ? { code, stamp } : undefined;
  } catch {
    return undefined; // Absent or damaged.
  }
}

/** Its code is a function that takes `require`, and gives the exports. */
async function newBundle() {
  const { build } = await import("esbuild");
  const { outputFiles, metafile } = await build({
    absWorkingDir: scripts,
    entryPoints: ["command-line.ts"],
    bundle: true,
    format: "cjs",
    platform: "node",
    // The packages find their own files at run time, and the folders hold the commands that run a tool.
    external: ["esbuild", "oxc-resolver", "./check/*", "./tasks/*"],
    supported: { "dynamic-import": false },
    plugins: [{ name: "native-code", setup: keepNativeCodeInReach }],
    // Bivy's modules use this only to find its folder, two levels up, and its packages.
    define: { "import.meta.url": JSON.stringify(import.meta.url) },
    tsconfigRaw: {},
    logLevel: "silent",
    metafile: true,
    write: false,
  });
  const inputs = [...Object.keys(metafile.inputs), "bootstrap/compile.js"];
  const stamp = stampOf(inputs);
  const wrapped = `(require, module = {}) => {${outputFiles[0].text}return module.exports;}`;
  const code = `${wrapped}\n//${JSON.stringify({ inputs, stamp })}`;
  writeCached(BUNDLE, code);
  return { code, stamp };
}

/** The parser looks for its native part from its own folder. */
function keepNativeCodeInReach(build) {
  build.onLoad({ filter: /oxc-parser.*\.js$/ }, ({ path: file }) => ({
    contents: fs
      .readFileSync(file, "utf8")
      .replaceAll("import.meta.url", JSON.stringify(pathToFileURL(file))),
  }));
}

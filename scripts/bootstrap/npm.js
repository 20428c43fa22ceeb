import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

/** What other programs leave in or beside node_modules, and their lockfiles. */
const OTHER_MANAGERS = {
  pnpm: { marks: [".modules.yaml"], lockfile: "pnpm-lock.yaml" },
  yarn: { marks: [".yarn-integrity", ".yarn-state.yml"], lockfile: "yarn.lock" },
  bun: { marks: ["../bun.lock"], lockfile: "bun.lock" },
};

/** A project's package.json, lockfile or the like. */
export function readJson(root, file) {
  try {
    return JSON.parse(fs.readFileSync(path.join(root, file), "utf8").trim());
  } catch {
    return undefined; // npm explains a damaged file better than we could.
  }
}

/** The program that has filled a project's node_modules, if that is not npm. */
export function otherInstallerOf(root) {
  if (!fs.existsSync(path.join(root, "node_modules"))) return;
  const isIn = (mark) => fs.existsSync(path.join(root, "node_modules", mark));
  return Object.keys(OTHER_MANAGERS).find((name) => OTHER_MANAGERS[name].marks.some(isIn));
}

/** The program that keeps a project's lockfile, if that is not npm. */
export function otherManagerOf(root) {
  const has = (file) => fs.existsSync(path.join(root, file));
  if (has("package-lock.json")) return;
  return Object.keys(OTHER_MANAGERS).find((name) => has(OTHER_MANAGERS[name].lockfile));
}

/** Runs npm with its output on stderr, or with `isQuiet` only its errors, and tells whether it succeeded. */
export function runNpm(args, cwd, { isQuiet = false } = {}) {
  // Options of the `npm run` or `npm pack` that started us, such as --workspace, must not carry over.
  const inherited =
    /^npm_(config_(workspaces?|dry_run|json|global|prefix|local_prefix|pack_destination)$|package_|lifecycle_)/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  const options = { cwd, env, stdio: ["ignore", isQuiet ? "ignore" : 2, 2] };
  const words = [...args, "--no-audit", "--no-fund", ...(isQuiet ? ["--loglevel=error"] : [])];
  const cli = process.env.npm_execpath;
  if (cli?.endsWith("npm-cli.js")) return spawnSync(process.execPath, [cli, ...words], options).status === 0;
  // On Windows npm is a batch file, which only a shell can start.
  if (process.platform !== "win32") return spawnSync("npm", words, options).status === 0;
  const line = ["npm", ...words.map((word) => `"${word}"`)].join(" ");
  return spawnSync(line, { ...options, shell: true }).status === 0;
}

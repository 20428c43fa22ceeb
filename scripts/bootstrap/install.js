import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

const home = fileURLToPath(new URL("../..", import.meta.url));

const has = (file) => fs.existsSync(path.join(home, file));
const read = (file) => JSON.parse(fs.readFileSync(path.join(home, file), "utf8").trim());

export const needsDevTools = (command) => ["test", "typecheck", "lint", "format", "run"].includes(command);

/** Installs the project's packages if they are missing, or older than the lockfile. */
export function installIfNeeded(command) {
  const isInstalledPackage = home.split(path.sep).includes("node_modules");
  const isManagedElsewhere = has("node_modules/.modules.yaml") || has("node_modules/.yarn-state.yml");
  if (isInstalledPackage || isManagedElsewhere || isCurrent(command)) return;

  // `npm ci` empties node_modules first, so it is for the first run only.
  const verb = has("package-lock.json") && !has("node_modules") ? "ci" : "install";
  console.error(`Installing packages (npm ${verb})…`);
  if (runNpm([verb, "--include=dev", "--no-audit", "--no-fund"], home)) return;
  console.error(`Could not install the packages of ${home}.\nRun "npm install" there to see why.`);
  process.exit(1);
}

function isCurrent(command) {
  if (!has("node_modules/esbuild/package.json")) return false;
  if (!has("package-lock.json") || !has("node_modules/.package-lock.json")) return true;
  try {
    const locked = read("package-lock.json").packages;
    const installed = read("node_modules/.package-lock.json").packages;
    const { dependencies, devDependencies } = locked[""];
    const needed = { ...dependencies, ...(needsDevTools(command) && devDependencies) };
    const version = (packages, name) => packages[`node_modules/${name}`]?.version;
    return Object.keys(needed).every((name) => version(locked, name) === version(installed, name));
  } catch {
    return false; // npm explains a damaged lockfile better than we could.
  }
}

/** Runs npm with its output on stderr, and tells whether it succeeded. */
export function runNpm(args, cwd) {
  // Options of the `npm run` or `npm pack` that started us, such as --workspace, must not carry over.
  const inherited = /^npm_(config_(workspaces?|dry_run|json|prefix|local_prefix)$|package_|lifecycle_)/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  const options = { cwd, env, stdio: ["ignore", 2, 2] };
  const cli = process.env.npm_execpath;
  if (cli?.endsWith("npm-cli.js")) return spawnSync(process.execPath, [cli, ...args], options).status === 0;
  // On Windows npm is a batch file, which only a shell can start.
  if (process.platform !== "win32") return spawnSync("npm", args, options).status === 0;
  const line = ["npm", ...args.map((arg) => `"${arg}"`)].join(" ");
  return spawnSync(line, { ...options, shell: true }).status === 0;
}

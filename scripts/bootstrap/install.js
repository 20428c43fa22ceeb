// Installs what a command needs, and no more: an app runs without its test tools, which are most of its packages.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { otherInstallerOf, readJson, runNpm } from "./npm.js";
import { addMissingPeers } from "./peers.js";

const home = fileURLToPath(new URL("../..", import.meta.url));

/** The project that holds this copy of Bivy: a clone, or the one that has installed it. */
export const HOST_PROJECT =
  path.basename(path.dirname(home)) === "node_modules" ? path.resolve(home, "../..") : path.resolve(home);

const NEED_DEV_TOOLS = ["test", "typecheck", "lint", "format", "run", "build-lib"];

const isInstalled = (root, name) => fs.existsSync(path.join(root, "node_modules", name, "package.json"));

/** Bivy installs for a clone and for a project that it has made. Others are their owners' to install. */
const isOurs = (root) => fs.existsSync(path.join(root, "scripts/bivy.js")) && !otherInstallerOf(root);

/** Installs the project's packages if some are missing, or differ from the lockfile. */
export function installIfNeeded(command) {
  const root = HOST_PROJECT;
  if (!isOurs(root)) return;
  const added = addMissingPeers(root);
  const manifest = readJson(root, "package.json");
  if (!manifest) return;
  // Another project brings its own types and test libraries. A tool that it lacks is installed when it is needed.
  const needsAll = NEED_DEV_TOOLS.includes(command) && (process.cwd() + path.sep).startsWith(root + path.sep);
  const dev = Object.keys(manifest.devDependencies ?? {});
  const needed = [
    ...Object.keys(manifest.dependencies ?? {}),
    ...dev.filter((name) => needsAll || added.includes(name) || isInstalled(root, name)),
  ];
  if (areCurrent(root, needed)) return;

  console.error(needsAll ? "Installing the tools for tests and checks…" : "Installing packages…");
  if (install(root, needsAll ? dev : [...added, ...namedBySources(root)])) return;
  console.error(`Could not install the packages of ${root}.\nRun "npm install" there to see why.`);
  process.exit(1);
}

/** For a devDependency that the first install may have left out. `why` ends the message. */
export function installIfLeftOut(root, name, why = "which the app imports") {
  if (isInstalled(root, name) || !isOurs(root) || !readJson(root, "package.json")?.devDependencies?.[name])
    return;
  console.error(`Installing ${name}, ${why}…`);
  install(root, [name, ...namedBySources(root)]);
}

function areCurrent(root, names) {
  const locked = readJson(root, "package-lock.json")?.packages ?? {};
  return names.every((name) => {
    const installed = readJson(root, `node_modules/${name}/package.json`);
    const version = locked[`node_modules/${name}`]?.version;
    return installed && (!version || version === installed.version?.replace(/^v|\+.*/g, ""));
  });
}

/**
 * The devDependencies whose names start a string in src/. No parser is installed yet, and this only saves a second run
 * of npm: the scan installs whatever else the app imports.
 */
function namedBySources(root) {
  const folder = path.join(root, "src");
  const sources = (fs.existsSync(folder) ? fs.readdirSync(folder, { recursive: true }) : [])
    .filter((name) => /(?<!\.test|\.d)\.m?[jt]sx?$/.test(name))
    .map((name) => path.join(folder, name))
    .filter((file) => fs.statSync(file, { throwIfNoEntry: false })?.isFile())
    .map((file) => fs.readFileSync(file, "utf8").replaceAll("'", '"'));
  return Object.keys(readJson(root, "package.json").devDependencies ?? {}).filter((name) =>
    sources.some((text) => text.includes(`"${name}"`) || text.includes(`"${name}/`)),
  );
}

/** Installs the dependencies, and of the devDependencies those that are `wanted` or there already. */
export function install(root, wanted) {
  const { dependencies, devDependencies = {} } = readJson(root, "package.json");
  const dev = Object.keys(devDependencies);
  const chosen = dev.filter((name) => wanted.includes(name) || isInstalled(root, name));
  const installAll = () => runNpm(["install", "--include=dev"], root);
  if (chosen.length === dev.length) return installAll();

  const lockfile = () => readJson(root, "package-lock.json")?.packages ?? {};
  const { "": recorded } = lockfile();
  const isLocked = Object.entries({ ...dependencies, ...devDependencies }).every(
    ([name, spec]) => spec === (recorded?.devDependencies?.[name] ?? recorded?.dependencies?.[name]),
  );
  if (!isLocked && !runNpm(["install", "--package-lock-only"], root, { isQuiet: true })) return false;

  const locked = lockfile();
  // An alias, a URL or a git branch cannot be asked for by its locked version.
  if (chosen.some((name) => /^(?!file:).*[:/]/.test(devDependencies[name]))) return installAll();
  const specs = chosen.map((name) => {
    const spec = devDependencies[name];
    return `${name}@${spec.startsWith("file:") ? spec : (locked[`node_modules/${name}`]?.version ?? spec)}`;
  });
  // npm has no option for some devDependencies. It takes these for dependencies, and saves nothing.
  return runNpm(["install", "--omit=dev", "--save-prod", "--no-save", "--loglevel=error", ...specs], root);
}

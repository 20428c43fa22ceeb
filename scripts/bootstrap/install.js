// Installs what a command needs, and no more: an app runs without its test tools, which are most of its packages.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { packageOf, specifiersIn } from "./imported.js";
import { otherInstallerOf, runNpm } from "./npm.js";
import { missingPeers, PEERS_SETTING } from "./peers.js";

const home = fileURLToPath(new URL("../..", import.meta.url));

const NEED_DEV_TOOLS = ["test", "typecheck", "lint", "format", "run", "build-lib"];

function read(root, file) {
  try {
    return JSON.parse(fs.readFileSync(path.join(root, file), "utf8").trim());
  } catch {
    return undefined; // npm explains a damaged file better than we could.
  }
}

const isInstalled = (root, name) => fs.existsSync(path.join(root, "node_modules", name, "package.json"));

/** Bivy installs for a clone and for a project that it has made. Others are their owners' to install. */
const isOurs = (root) => fs.existsSync(path.join(root, "scripts/bivy.js")) && !otherInstallerOf(root);

/** Installs the project's packages if some are missing, or differ from the lockfile. */
export function installIfNeeded(command) {
  const root = path.basename(path.dirname(home)) === "node_modules" ? path.join(home, "../..") : home;
  if (!isOurs(root)) return;
  const added = addMissingPeers(root);
  const manifest = read(root, "package.json");
  if (!manifest) return;
  const needsAll = NEED_DEV_TOOLS.includes(command) && !checksAnotherProject(root, command);
  const dev = Object.keys(manifest.devDependencies ?? {});
  const needed = [
    ...Object.keys(manifest.dependencies ?? {}),
    ...dev.filter((name) => needsAll || added.includes(name) || isInstalled(root, name)),
  ];
  if (areCurrent(root, needed)) return;

  console.error(needsAll ? "Installing the tools for tests and checks…" : "Installing packages…");
  if (install(root, needsAll ? dev : [...added, ...importedBySources(root)])) return;
  console.error(
    `Could not install the packages of ${path.resolve(root)}.\nRun "npm install" there to see why.`,
  );
  process.exit(1);
}

/** A project elsewhere is checked with its own TypeScript, if that has the API. */
const checksAnotherProject = (root, command) =>
  command === "typecheck" &&
  path.relative(root, ".").startsWith("..") &&
  Boolean(read(".", "node_modules/typescript/package.json")?.exports?.["./async"]);

/** Lists them in package.json and the lockfile, and gives their names. A peer may have peers of its own. */
function addMissingPeers(root) {
  const [npmrc, tried] = [path.join(root, ".npmrc"), []];
  const settings = fs.existsSync(npmrc) ? fs.readFileSync(npmrc, "utf8").replaceAll("\r\n", "\n") : "";
  while (settings.includes(PEERS_SETTING)) {
    const missing = missingPeers(read(root, "package-lock.json")?.packages ?? {});
    const { name, range, by, isDev } = missing.find((peer) => !tried.includes(peer.name)) ?? {};
    if (!name) break;
    tried.push(name);
    console.error(`Adding ${name} to package.json, as ${by} needs it as its peer…`);
    const words = [
      "install",
      "--package-lock-only",
      "--ignore-scripts",
      isDev ? "--save-dev" : "--save-prod",
    ];
    runNpm([...words, `${name}@${range}`], root, { isQuiet: true });
    // npm has noted it in its record of node_modules too, and would take it for installed.
    fs.rmSync(path.join(root, "node_modules/.package-lock.json"), { force: true });
  }
  return tried;
}

/** For an app that imports one of its devDependencies, which the first install may have left out. */
export function installIfLeftOut(root, name) {
  if (isInstalled(root, name) || !isOurs(root) || !read(root, "package.json")?.devDependencies?.[name])
    return;
  console.error(`Installing ${name}, which the app imports…`);
  install(root, [name, ...importedBySources(root)]);
}

function areCurrent(root, names) {
  const locked = read(root, "package-lock.json")?.packages ?? {};
  return names.every((name) => {
    const installed = read(root, `node_modules/${name}/package.json`);
    const version = locked[`node_modules/${name}`]?.version;
    return installed && (!version || version === installed.version?.replace(/^v|\+.*/g, ""));
  });
}

/** The packages that src/ seems to import. Knowing them beforehand saves a second run of npm. */
function importedBySources(root) {
  const folder = path.join(root, "src");
  const names = fs.existsSync(folder) ? fs.readdirSync(folder, { recursive: true }) : [];
  return names
    .filter((name) => /(?<!\.test|\.d)\.m?[jt]sx?$/.test(name))
    .map((name) => path.join(folder, name))
    .filter((file) => fs.statSync(file, { throwIfNoEntry: false })?.isFile())
    .flatMap((file) => specifiersIn(fs.readFileSync(file, "utf8")).map(packageOf));
}

/** Installs the dependencies, and of the devDependencies those that are `wanted` or there already. */
export function install(root, wanted) {
  const { dependencies, devDependencies = {} } = read(root, "package.json");
  const dev = Object.keys(devDependencies);
  const chosen = dev.filter((name) => wanted.includes(name) || isInstalled(root, name));
  const installAll = () => runNpm(["install", "--include=dev"], root);
  if (chosen.length === dev.length) return installAll();

  const lockfile = () => read(root, "package-lock.json")?.packages ?? {};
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

import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { Problem } from "../base/problem.ts";
import { runNpm } from "../bootstrap/npm.js";

const NAMES = ["google-chrome", "google-chrome-stable", "chromium", "chromium-browser", "microsoft-edge"];
const MAC_APPS = ["Google Chrome", "Chromium", "Microsoft Edge"];
const WINDOWS_APPS = ["Google/Chrome/Application/chrome.exe", "Microsoft/Edge/Application/msedge.exe"];
const PORTABLE = "@sparticuz/chromium@141";

/** Flags that keep a test browser off the network, and let it start as root in a container. */
export const BROWSER_FLAGS: string[] = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-quic",
  ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
];

/** The path of a Chrome, Chromium or Edge to test with. */
export async function findBrowser(): Promise<string> {
  const chosen = process.env.CHROME_PATH;
  if (chosen && !fs.existsSync(chosen)) {
    throw new Problem(`CHROME_PATH names ${chosen}, which does not exist.`, "Correct it, or unset it.");
  }
  const found = chosen || usualPlaces().find((file) => fs.existsSync(file)) || (await portableChromium());
  if (!found)
    throw new Problem("The tests need a browser: install Chrome, Chromium or Edge, or set CHROME_PATH.");
  return found;
}

function usualPlaces(): string[] {
  const { PATH = "", PROGRAMFILES, LOCALAPPDATA, "PROGRAMFILES(X86)": x86 } = process.env;
  const within = (folders: (string | undefined)[], names: string[]): string[] =>
    names.flatMap((name) => folders.flatMap((folder) => (folder ? [path.join(folder, name)] : [])));
  return [
    ...within(PATH.split(path.delimiter), NAMES),
    ...within([PROGRAMFILES, x86, LOCALAPPDATA], WINDOWS_APPS),
    ...MAC_APPS.map((app) => `/Applications/${app}.app/Contents/MacOS/${app}`),
  ];
}

/** Installs a Chromium that ships inside an npm package, into the user's cache rather than the project. */
async function portableChromium(): Promise<string | undefined> {
  if (process.platform !== "linux" || process.arch !== "x64") return;
  const folder = path.join(
    process.env.XDG_CACHE_HOME ?? path.join(os.homedir(), ".cache"),
    "bivy",
    "chromium",
  );
  const entry = path.join(folder, "node_modules/@sparticuz/chromium/build/esm/index.js");
  if (!fs.existsSync(entry)) {
    console.error(`No browser found. Installing ${PORTABLE} into ${folder}…`);
    fs.mkdirSync(folder, { recursive: true });
    if (!runNpm(["install", "--prefix", folder, PORTABLE], folder)) return;
  }
  // The package unpacks its own shared libraries and fonts only when it believes it is on AWS Lambda.
  process.env.AWS_EXECUTION_ENV ??= "AWS_Lambda_nodejs20.x";
  const { default: chromium } = await import(pathToFileURL(entry).href);
  return chromium.executablePath();
}

// What Bivy is measured against. It is installed into a scratch folder, never into the starter.
import fs from "node:fs";
import path from "node:path";
import { runNpm } from "../scripts/bootstrap/install.js";
import { readPage } from "../scripts/project/page.ts";
import { splice } from "../scripts/project/text.ts";
import { copyOfApp, emptyFolder, read, write } from "../scripts/testing/scratch.ts";

export const TEN_PACKAGES: string[] = [
  "preact@11.3.0",
  "htm@3.1.1",
  "@preact/signals@2.11.4",
  "lit@3.3.3",
  "d3@7.9.2",
  "three@0.187.0",
  "lodash-es@4.18.1",
  "chart.js@4.6.1",
  "nanoid@6.0.2",
  "marked@18.4.2",
];
const TOOLS = ["vite@8.4.4", "react@19.3.1", "react-dom@19.3.1"];

export function installPeers(): string {
  const folder = write(emptyFolder(), { "package.json": { type: "module" } });
  if (!runNpm(["install", "--prefer-offline", "--loglevel=error", ...TOOLS, ...TEN_PACKAGES], folder))
    throw new Error("Could not install the peers.");
  return folder;
}

export const viteIn = (peers: string): string => path.join(peers, "node_modules/vite/bin/vite.js");

/** The viewer alone, without the example page. */
export function bivyApp(): string {
  const root = copyOfApp();
  return write(root, { "package.json": { ...JSON.parse(read(root, "package.json")), bivy: {} } });
}

/** The same source, started as Vite expects. */
export function viteApp(): string {
  const root = bivyApp();
  const { text, block } = readPage(path.join(root, "index.html"), "index.html");
  fs.cpSync(path.join(root, "data"), path.join(root, "public/data"), { recursive: true });
  fs.rmSync(path.join(root, "examples"), { recursive: true });
  return write(root, {
    "index.html": splice(text, [{ ...block!, text: "" }]).replace("text/typescript", "module"),
    "vite.config.js": `export default { base: "./", resolve: { conditions: ["bivy", "module", "browser"] } };`,
  });
}

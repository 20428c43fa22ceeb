// What Bivy is measured against. It is installed into a scratch folder, never into the starter.
import fs from "node:fs";
import path from "node:path";
import { applyEdits } from "../scripts/base/text.ts";
import { runNpm } from "../scripts/bootstrap/npm.js";
import { readPage } from "../scripts/pages/page.ts";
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
export const FIFTY_PACKAGES: string[] = `
  @emotion/react@11.14.0 @emotion/styled@11.14.1 @mui/material@9.6.0 @tanstack/react-query@5.108.9
  ajv@8.20.0 axios@1.22.0 codemirror@6.0.2 crypto-js@4.2.0 cytoscape@3.35.1 date-fns@4.4.0 dayjs@1.11.23
  dompurify@3.5.1 echarts@6.1.0 framer-motion@15.0.3 fuse.js@7.5.0 gsap@3.15.1 highlight.js@11.12.0
  i18next@26.7.2 immer@11.2.15 jquery@4.1.0 jszip@3.10.2 katex@0.19.1 leaflet@1.9.4 lodash@4.18.1
  luxon@3.7.2 markdown-it@15.0.3 mathjs@15.3.0 mobx@7.1.8 moment@2.31.0 pako@3.0.3 papaparse@5.7.2
  pixi.js@8.23.0 quill@2.0.3 ramda@0.32.0 react@19.3.1 react-dom@19.3.1 recharts@3.11.3 redux@5.0.1
  rxjs@7.8.2 socket.io-client@4.8.4 sortablejs@1.15.7 sweetalert2@11.26.25 tone@15.5.44 underscore@1.13.8
  uuid@14.0.3 validator@13.15.35 vue@3.5.48 yaml@2.9.1 yup@1.7.1 zod@4.6.7`
  .trim()
  .split(/\s+/);
// Prefresh finds the components in files without JSX only through Babel.
const PREFRESH = ["@prefresh/vite@4.0.2", "@prefresh/babel-plugin@0.5.4", "@babel/core@7.29.21"];
const TOOLS = [...PREFRESH, "vite@8.4.4", "react@19.3.1", "react-dom@19.3.1"];

export function installPeers(packages: string[] = TEN_PACKAGES): string {
  const folder = write(emptyFolder(), { "package.json": { type: "module" } });
  if (!runNpm(["install", "--prefer-offline", "--loglevel=error", ...TOOLS, ...packages], folder))
    throw new Error("Could not install the peers.");
  return folder;
}

export const viteIn = (peers: string): string => path.join(peers, "node_modules/vite/bin/vite.js");

/** The viewer alone, without the example page. */
export function bivyApp(): string {
  const root = copyOfApp();
  return write(root, { "package.json": { ...JSON.parse(read(root, "package.json")), bivy: { trim: true } } });
}

/** The same source, started as Vite expects. */
export function viteApp(): string {
  const root = bivyApp();
  const { text, block } = readPage(path.join(root, "index.html"), "index.html");
  fs.cpSync(path.join(root, "data"), path.join(root, "public/data"), { recursive: true });
  fs.rmSync(path.join(root, "examples"), { recursive: true });
  return write(root, {
    "index.html": applyEdits(text, [{ ...block!, text: "" }]).replace("text/typescript", "module"),
    "vite.config.js": `export default { base: "./", resolve: { conditions: ["bivy", "module", "browser"] } };`,
  });
}

#!/usr/bin/env node
// @ts-nocheck
// Runs Bivy, and first installs it from the packed copy beside this file. `bivy upgrade` replaces both.
import { spawnSync } from "node:child_process";
import fs from "node:fs";

const at = (name) => new URL(`../${name}`, import.meta.url);
const has = (name) => fs.existsSync(at(name));
const read = (name) => JSON.parse(fs.readFileSync(at(name), "utf8").trim());

const { dependencies, devDependencies } = read("package.json");
const copy = devDependencies?.bivy ?? dependencies?.bivy;
const installed = has("node_modules/bivy/package.json") && read("node_modules/bivy/package.json");
const [, stamp] = /^file:scripts\/bivy-.*-(\w{8})\.tgz$/.exec(copy) ?? [];

if (!installed || (stamp && stamp !== installed.stamp)) {
  const other = has("node_modules/.modules.yaml")
    ? "pnpm"
    : has("node_modules") && ((has("yarn.lock") && "yarn") || (has("bun.lock") && "bun"));
  // Test tools that are not there yet are left out, and installed when they are needed.
  const lacksTools = Object.keys(devDependencies ?? {}).some((name) => !has(`node_modules/${name}`));
  const isLight = stamp && lacksTools && has("package-lock.json");
  const options = isLight
    ? `--omit=dev --save-prod --no-save --loglevel=error "bivy@${copy}"`
    : "--include=dev";
  const command = other ? `${other} install` : `npm install ${options} --no-audit --no-fund`;
  console.error("Installing packages…");
  const env = { ...process.env, npm_config_dry_run: undefined, npm_config_workspace: undefined };
  if (spawnSync(command, { cwd: at(""), env, shell: true, stdio: ["ignore", 2, 2] }).status !== 0) {
    console.error(`Could not install the packages.\nRun "${other || "npm"} install" to see why.`);
    process.exit(1);
  }
}
await import("bivy/scripts/bivy.js");

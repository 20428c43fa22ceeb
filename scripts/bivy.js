#!/usr/bin/env node
// The way in to every command. Plain JavaScript, because it runs before any tool is installed.
import { compiledCli } from "./bootstrap/compile.js";
import { installIfNeeded } from "./bootstrap/install.js";

installIfNeeded(process.argv[2]);
const compiled = await compiledCli();
if (!compiled) await import("./bootstrap/register.js");
await import(compiled ?? "./cli.ts");

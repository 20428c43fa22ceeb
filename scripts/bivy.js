#!/usr/bin/env node
// The way in to every command. Plain JavaScript, because it runs before any tool is installed.
import { installIfNeeded } from "./bootstrap/install.js";

installIfNeeded(process.argv[2]);
await import("./bootstrap/register.js");
await import("./cli.ts");

#!/usr/bin/env node
// The way in to every command. Plain JavaScript, because it runs before any tool is installed.
import { compiledCli } from "./bootstrap/compile.js";
import { installIfNeeded, needsDevTools } from "./bootstrap/install.js";

const words = process.argv.slice(2);
installIfNeeded(words[0]);
// The commands that run a tool import it as they go, which compiled code cannot.
let cli = needsDevTools(words[0]) ? undefined : await compiledCli(words[0]);
if (!cli) {
  await import("./bootstrap/register.js");
  cli = await import("./command-line.ts");
}
await cli.main(words);

// Reads the words after `bivy`, runs the command that they name, and explains what goes wrong.
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { withDirectCommands } from "./base/command-names.ts";
import { HOME } from "./base/paths.ts";
import { explainFullDisk, Problem } from "./base/problem.ts";
import { table } from "./base/table.ts";
import { recoverProject } from "./base/writes/transaction.ts";
import { COMMANDS, type Flags, FLAGS } from "./cli.ts";
import { readManifest } from "./project/project.ts";

function help(name?: string): string {
  const usage = (each: string): string => `${each} ${COMMANDS[each]!.operands ?? ""}`.trim();
  if (!name) {
    const rows = Object.entries(COMMANDS).flatMap(([each, { about, isHidden }]) =>
      isHidden ? [] : [[usage(each), about]],
    );
    return `Usage: bivy COMMAND [OPTIONS]\n\n${table(rows, 2)}\n\nbivy COMMAND --help lists its options; bivy --version prints the version.`;
  }
  const { about, flags = [] } = COMMANDS[name]!;
  const rows = flags.map((flag) => [`--${flag} ${FLAGS[flag][0]}`, FLAGS[flag][1]]);
  return [`Usage: bivy ${usage(name)}`, `${about}.`, ...(rows.length > 0 ? [table(rows, 2)] : [])].join(
    "\n\n",
  );
}

function parse(name: string, words: string[]): { values: Flags; positionals: string[] } {
  const { flags = [], operands = "" } = COMMANDS[name]!;
  const options = Object.fromEntries(
    flags.map((flag) => [
      flag,
      { type: FLAGS[flag][0] ? "string" : "boolean", multiple: FLAGS[flag][0].endsWith("...") } as const,
    ]),
  );
  const args = words.map((word, at) =>
    word === "--host" && !/^[^-]/.test(words[at + 1] ?? "") ? "--host=0.0.0.0" : word,
  );
  try {
    const parsed = parseArgs({ args, options, allowPositionals: operands !== "" });
    if (parsed.positionals.length > 1 && !operands.includes("..."))
      throw new Error(`Unexpected argument '${parsed.positionals[1]}'`);
    return parsed;
  } catch (error) {
    throw new Problem(`${(error as Error).message.split(/\.\s/)[0]}.\n`, help(name));
  }
}

/** npm takes the options before a `--` for its own, and hands them on only as settings. */
function warnOfSwallowedFlags(name: string, words: string[]): void {
  const { npm_lifecycle_event: script, npm_lifecycle_script: line = "" } = process.env;
  const flags = line.endsWith(` ${name}`) ? (COMMANDS[name]!.flags ?? []) : [];
  for (const flag of flags.filter((each) => process.env[`npm_config_${each.replaceAll("-", "_")}`])) {
    if (words.some((word) => word.startsWith(`--${flag}`))) continue;
    const example = `npm run ${script} -- --${flag} ${FLAGS[flag][0]}`.trim();
    console.warn(`Warning: npm has kept --${flag} for itself.\nPut two dashes before it: ${example}\n`);
  }
}

/** In a site that has installed Bivy, whatever is printed names only commands that work there. */
function adaptCommandNames(name: string): void {
  // These speak of the scripts that they write, or run the user's own code.
  if (["create", "migrate", "upgrade", "run"].includes(name)) return;
  let manifest;
  try {
    manifest = JSON.parse(fs.readFileSync("package.json", "utf8"));
  } catch {
    return; // The command says what is wrong with it.
  }
  const { bivy, dependencies, devDependencies, scripts } = manifest ?? {};
  if (!(bivy?.fragments || dependencies?.bivy || devDependencies?.bivy)) return;
  for (const method of ["log", "warn", "error"] as const) {
    const print = console[method];
    console[method] = (...parts: unknown[]) =>
      print(
        ...parts.map((part) => (typeof part === "string" ? withDirectCommands(part, scripts ?? {}) : part)),
      );
  }
}

async function run([name, ...words]: string[]): Promise<unknown> {
  const isHelp = (word?: string): boolean => word === "--help" || word === "-h";
  if (name === undefined || name === "help" || isHelp(name)) return console.log(help());
  if (name === "--version" || name === "-v")
    return console.log(readManifest(path.join(HOME, "package.json")).version);
  if (!Object.hasOwn(COMMANDS, name)) throw new Problem(`There is no command "${name}".\n`, help());
  if (words.some(isHelp)) return console.log(help(name));
  warnOfSwallowedFlags(name, words);
  adaptCommandNames(name);
  const { values, positionals } = parse(name, words);
  // A project that is half changed must not be built, served or changed again.
  if (!values["dry-run"] && !values.check && !values["check-pages"]) await recoverProject(process.cwd());
  return COMMANDS[name]!.run(values, positionals);
}

export async function main(words: string[]): Promise<void> {
  try {
    await run(words);
  } catch (thrown) {
    const error = explainFullDisk(thrown) ?? thrown;
    // The system's own errors name their cause and path.
    const isExplained = error instanceof Problem || (error instanceof Error && "syscall" in error);
    console.error(isExplained ? error.message : error);
    process.exitCode = 1;
  }
}

// The commands, and nothing else. Each loads its own code, so that none pays for another's.
import { Problem } from "./base/problem.ts";

export interface Flags {
  port?: string;
  host?: string;
  "allow-host"?: string[];
  mode?: string;
  open?: boolean;
  "no-typecheck"?: boolean;
  watch?: boolean;
  force?: boolean;
  check?: boolean;
  csp?: boolean;
  "check-pages"?: boolean;
  grep?: string;
  coverage?: boolean;
  single?: boolean;
  stdio?: boolean;
  blank?: boolean;
  "dry-run"?: boolean;
}

interface Command {
  about: string;
  flags?: (keyof Flags)[];
  /** How the help names the words after the command. */
  operands?: string;
  /** Hidden commands serve this project's own npm scripts. */
  isHidden?: boolean;
  run(flags: Flags, operands: string[]): Promise<unknown>;
}

export const FLAGS: Record<keyof Flags, [value: string, about: string]> = {
  port: ["NUMBER", "the port to listen on; 0 takes any free one"],
  host: ["[ADDRESS]", "listen on this address instead of loopback; with none, on all"],
  "allow-host": ["NAME...", "also answer to this name, as behind a tunnel; repeat it for more"],
  mode: ["NAME", 'take the targets that "imports" in package.json has under this condition'],
  open: ["", "open the page in a browser"],
  "no-typecheck": ["", "do not check types in the background"],
  watch: ["", "run again after each save"],
  force: ["", "ignore what earlier runs found"],
  check: ["", "write nothing, and fail if anything is out of date"],
  csp: ["", "print the Content-Security-Policy that the pages need"],
  "check-pages": ["", "the same for the pages and fragments alone, as in CI with no vendor/"],
  grep: ["PATTERN", "run only the tests whose names match"],
  coverage: ["", "print the lines that no test ran, and write coverage/lcov.info"],
  single: ["", "write one self-contained page, and one script for other pages"],
  stdio: ["", "talk over standard input and output, as it does anyway"],
  blank: ["", "leave out the demo"],
  "dry-run": ["", "say what would change, and change nothing"],
};

async function checkMode({ mode }: Flags): Promise<void> {
  if (mode !== undefined) (await import("./project/mode.ts")).checkMode(".", mode);
}

export const COMMANDS: Record<string, Command> = {
  create: {
    about: "Make a new project",
    operands: "DIR",
    flags: ["blank"],
    run: async (flags, [folder]) => (await import("./starter/create.ts")).create(folder, flags),
  },
  "copy-deps": {
    about: "Write imported packages to vendor/, and their import map to the pages and fragments",
    flags: ["mode", "force", "check", "check-pages", "csp", "watch"],
    async run(flags) {
      const check = flags.check ?? (flags["check-pages"] && "pages");
      if (flags.watch && (check || flags.csp))
        throw new Problem(
          "--watch keeps writing, and --check and --csp answer once.",
          "Leave one of them out.",
        );
      await checkMode(flags);
      if (flags.watch) return (await import("./serve/watch-deps.ts")).watchDeps(".", flags);
      const outcome = await (await import("./deps/copy-deps.ts")).copyDeps(".", { ...flags, check });
      if (check === "pages") console.log("The pages are up to date.");
      else if (flags.csp) console.log((await import("./deps/block/csp.ts")).buildlessPolicy(outcome));
      else (await import("./deps/summary.ts")).printSummary(outcome);
    },
  },
  serve: {
    about: "Serve the project, and show each save in the open page",
    flags: ["port", "host", "allow-host", "open", "mode", "no-typecheck"],
    async run(flags) {
      await checkMode(flags);
      await (await import("./serve/serve.ts")).serve(".", flags);
    },
  },
  build: {
    about: "Write a production build to dist/, or for fragments into the web root",
    flags: ["mode", "single", "csp"],
    async run(flags) {
      await checkMode(flags);
      await (await import("./prod/build-prod.ts")).buildProd(".", flags);
    },
  },
  preview: {
    about: "Serve dist/, and build it first if there is none",
    flags: ["port", "host", "allow-host", "open"],
    async run(flags) {
      await (await import("./serve/preview.ts")).preview(".", flags, () => COMMANDS.build!.run({}, []));
    },
  },
  "build-lib": {
    about: "Build a library for publishing; with no DIR, each workspace",
    operands: "[DIR]",
    run: async (_, [folder]) => (await import("./library/build-lib.ts")).buildLibraries(folder),
  },
  typecheck: {
    about: "Check types, htm templates included",
    flags: ["watch"],
    async run({ watch }) {
      if (watch) await (await import("./check/watch.ts")).watchTypes(process.cwd());
      else await (await import("./check/typecheck.ts")).typecheck(process.cwd());
    },
  },
  lsp: {
    about: "Run the language server, with which an editor understands htm templates",
    flags: ["stdio"],
    run: async () => (await import("./lsp/server.ts")).serveEditor(),
  },
  vscode: {
    about: "Install the extension for VS Code, or for the editor whose command is named",
    operands: "[COMMAND]",
    run: async (_, [command]) => (await import("./lsp/install-extension.ts")).installExtension(command),
  },
  "remove-demo": {
    about: "Take the demo out, and leave a blank project",
    run: async () => (await import("./starter/remove-demo.ts")).removeDemo("."),
  },
  upgrade: {
    about: "Move the project in this folder to this version of Bivy",
    flags: ["dry-run"],
    run: async (flags) =>
      (await import("./starter/upgrade/upgrade.ts")).upgrade(".", { isDryRun: flags["dry-run"] }),
  },
  migrate: {
    about: "Move the app in this folder to Bivy, from Vite or from CDNs",
    flags: ["dry-run"],
    run: async (flags) => (await import("./migrate/migrate.ts")).migrate(".", { isDryRun: flags["dry-run"] }),
  },
  "compile-tarball": {
    about: "Finish the tarball that npm pack has written",
    isHidden: true,
    run: async () => (await import("./starter/pack/pack.ts")).compileTarball(),
  },
  test: {
    about: "Run all tests, or those in the given files and folders",
    operands: "[PATH...]",
    isHidden: true,
    flags: ["watch", "grep", "coverage"],
    run: async (flags, paths) => (await import("./tasks/test.ts")).test(paths, flags),
  },
  lint: {
    about: "Run oxlint, and check the formatting",
    isHidden: true,
    run: async () => (await import("./tasks/style.ts")).lint(),
  },
  format: {
    about: "Format all files",
    isHidden: true,
    run: async () => (await import("./tasks/style.ts")).format(),
  },
  run: {
    about: "Run a TypeScript file in Node",
    operands: "FILE [WORD...]",
    isHidden: true,
    run: async (_, words) => (await import("./tasks/tools.ts")).runTypeScript(words),
  },
};

// Real servers, each set up as docs/servers.md says, and showing its island at any path.
import fs from "node:fs";
import path from "node:path";
import { HOME, link, project, read, write } from "../../scripts/testing/scratch.ts";
import { blocksOf, sectionsOf } from "../support/markdown.ts";
import { startProgram } from "../support/program.ts";
import { aspNet, go } from "./sites/compiled.ts";
import { django } from "./sites/django.ts";
import { laravel, php, wordPress } from "./sites/php.ts";
import { rails } from "./sites/rails.ts";

/** A conda environment with django, whitenoise, dotnet-sdk and dotnet-aspnetcore. .ci/run makes one. */
const PREFIX = process.env.SERVERS_PREFIX;
const skip = !PREFIX && "SERVERS_PREFIX is not set";

const SECTIONS = sectionsOf(read(HOME, "docs/servers.md"));
const codeIn = (section) => blocksOf(SECTIONS[section])[0].code;

/** The code in each cell of a table's row. */
function row(section, name) {
  const line = SECTIONS[section].split("\n").find((each) => each.startsWith(`| ${name} |`));
  return [...line.matchAll(/`(.*?)`/g)].map(([, code]) => code);
}
const nonceOf = (name) => row("A Content-Security-Policy", name)[0];

export const FRAMEWORKS = {
  // Debian's packages are for Debian's Python, which need not be the first on the PATH.
  Django: { ...django("/usr/bin/python3"), nonce: nonceOf("django-csp") },
  "Django 6": {
    ...django(`${PREFIX}/bin/python`, blocksOf(SECTIONS.Django)),
    row: "Django",
    nonce: nonceOf("Django 6"),
    skip,
  },
  Rails: { ...rails(codeIn("Rails")), nonce: nonceOf("Rails") },
  PHP: { ...php, nonce: nonceOf("PHP, Laravel") },
  Laravel: { ...laravel, nonce: nonceOf("PHP, Laravel") },
  WordPress: wordPress(codeIn("WordPress")),
  Go: { ...go, nonce: nonceOf("Go") },
  "ASP.NET": { ...aspNet(`${PREFIX}/lib/dotnet`, codeIn("Laravel, Go and ASP.NET")), skip },
};

export function recipe(name) {
  const [webRoot, base, fragment, head] = row("Settings", FRAMEWORKS[name].row ?? name);
  const bivy = { webRoot, base, fragments: { [fragment]: [`${webRoot}/js/main.ts`] } };
  const modules = blocksOf(SECTIONS["The modules"]).map(({ file, code }) => [`${webRoot}/${file}`, code]);
  const root = project({ "package.json": { bivy } }, ["preact", "htm", "ms"]);
  for (const unwanted of ["index.html", "src"]) fs.rmSync(path.join(root, unwanted), { recursive: true });
  link(HOME, path.join(root, "node_modules/bivy"));
  const pageWith = (props, more = "") => `<!doctype html><html lang="en"><head>
    ${head}
    </head><body><div data-island="timer">${props}</div>${more}</body></html>`;
  return write(root, { ...Object.fromEntries(modules), ...FRAMEWORKS[name].files(pageWith) });
}

/** Adds to a site's settings, and gives them all. */
export function configure(root, settings) {
  const bivy = { ...JSON.parse(read(root, "package.json")).bivy, ...settings };
  write(root, { "package.json": { bivy } });
  return bivy;
}

export async function startFramework(t, name, root, env = {}) {
  const { prepare, command, env: own } = FRAMEWORKS[name];
  const prepared = await prepare?.(t, root);
  return (await startProgram(t, root, (port) => command(port, prepared), { ...own, ...env })).origin;
}

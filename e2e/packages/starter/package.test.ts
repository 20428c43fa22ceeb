// Bivy as a package: each way to install it, and the projects that it makes.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { pathToFileURL } from "node:url";
import { commitAll, freshClone, packagesInstalledIn } from "../../../scripts/testing/repositories.ts";
import {
  emptyFolder,
  ENTRY,
  HOME,
  pageWith,
  project,
  read,
  run,
  write,
} from "../../../scripts/testing/scratch.ts";
import { blocksOf } from "../../support/markdown.ts";
import { install, npm } from "../npm.ts";
import {
  cloneOf,
  expectEcosystem,
  expectEveryWay,
  expectPage,
  PARTS_SHOW,
  trackedIn,
  usingParts,
} from "./steps.ts";

const clone = await freshClone();
const packed = emptyFolder();
await npm(clone, "pack", "--pack-destination", packed);
const SOURCES = {
  "a tarball": path.join(packed, fs.readdirSync(packed)[0]),
  "a git URL": `git+${pathToFileURL(clone)}`,
};
const FROM_PACKAGE = usingParts((name) => `bivy/${name}`);

/** Installs the command globally, into a folder of its own, and creates a project with it. */
async function createdBy(source, ...flags) {
  const prefix = emptyFolder();
  await npm(prefix, "install", "--global", "--prefix", prefix, "--prefer-offline", source);
  const { output } = await run(prefix, path.join(prefix, "bin/bivy"), ["create", "my app", ...flags]);
  assert.match(output, /Next:\s+cd .*\s+npm start/);
  for (const name of ["bin", "lib"]) fs.rmSync(path.join(prefix, name), { recursive: true });
  return path.join(prefix, "my app");
}

for (const [kind, source] of Object.entries(SOURCES)) {
  it(`from ${kind}, it gives an existing site the reusable parts, and no test tools`, async (t) => {
    const root = project({ ...FROM_PACKAGE, "index.html": pageWith(`<main id="app"></main>${ENTRY}`) });
    await install(root, source, "preact@11");
    assert.doesNotMatch(packagesInstalledIn(root).join(), /@web|puppeteer|typescript|oxlint|prettier|lucide/);
    await expectEveryWay(t, root, PARTS_SHOW, "node_modules/bivy/scripts/bivy.js");
    const hasCompiled = fs.existsSync(path.join(root, "node_modules/bivy/node_modules/.cache/bivy/cli.cjs"));
    assert.equal(hasCompiled, kind === "a git URL");
  });
}

it("a blank project from a global git install works where there is no Bivy", async (t) => {
  const root = await cloneOf(await createdBy(SOURCES["a git URL"], "--blank"));
  assert.match(await expectEveryWay(t, root, ["Clicks: 0"]), /type errors as you work: npm install$/m);
  assert.ok(packagesInstalledIn(root).length <= 80);
  assert.match(await npm(root, "test"), /Installing the tools for tests[^]*1 passed/);

  write(root, FROM_PACKAGE);
  write(root, {
    "tsconfig.json": read(root, "tsconfig.json").replace('"strict"', '"checkJs": true, "strict"'),
  });
  await npm(root, "run", "typecheck");
  write(root, { "src/wrong.ts": `import { startIslands } from "bivy/islands";\nstartIslands(1);` });
  const { output } = await run(root, process.execPath, ["scripts/bivy.js", "typecheck"]);
  assert.match(output, /src\/wrong\.ts.2\b/);
  await expectEcosystem(t, root);
});

it("a project with the demo, from a global tarball, passes its checks and can lose the demo", async (t) => {
  const root = await cloneOf(await createdBy(SOURCES["a tarball"]));
  await expectEveryWay(t, root, ["Overview"]);
  for (const script of ["lint", "typecheck", "test", "build:lib"]) await npm(root, "run", script);

  await npm(await commitAll(root), "run", "remove-demo");
  await expectPage(t, root, "Clicks: 0");
  assert.ok((await trackedIn(await commitAll(root))).length <= 30);
  await npm(root, "run", "typecheck");
});

it("a new project takes a package with a Preact 10 of its own, beside one that names it as a peer", async () => {
  const root = await createdBy(SOURCES["a tarball"], "--blank");
  await npm(
    root,
    "install",
    "--package-lock-only",
    "--prefer-offline",
    "@toast-ui/calendar@2",
    "wouter-preact@3",
  );
  const preacts = Object.entries(JSON.parse(read(root, "package-lock.json")).packages)
    .filter(([place]) => place.endsWith("/preact"))
    .map(([place, { version }]) => [place, parseInt(version)]);
  assert.deepEqual(preacts, [
    ["node_modules/@toast-ui/calendar/node_modules/preact", 10],
    ["node_modules/preact", 11],
  ]);
});

it("the manual's lines for a Dockerfile build a new project, with an empty cache", async () => {
  const [root, image] = [await createdBy(SOURCES["a tarball"], "--blank"), emptyFolder()];
  const { code } = blocksOf(read(HOME, "docs/command.md")).find(({ language }) => language === "dockerfile");
  const script = code
    .replace(/^COPY (.*) (\S+)$/gm, 'mkdir -p $2 && (cd "$$FROM" && cp -R $1 "$$OLDPWD/$2")')
    .replace(/^RUN /gm, "");
  const { status, output } = await run(image, "sh", ["-ec", script], {
    FROM: root,
    npm_config_cache: emptyFolder(),
  });
  assert.equal(status, 0, output);
  assert.match(read(image, "dist/index.html"), /assets\//);
});

it("a new project gets the peers that npm now leaves out", async () => {
  const root = await createdBy(SOURCES["a tarball"], "--blank");
  assert.doesNotMatch(await npm(root, "run", "copy-deps"), /Adding/);
  await npm(root, "install", "--package-lock-only", "--prefer-offline", "preact-iso@2");
  write(root, { "src/main.ts": 'import { Router } from "preact-iso"; console.log(Router);' });
  assert.match(
    await npm(root, "run", "copy-deps"),
    /Adding preact-render-to-string to package\.json, as preact-iso/,
  );
  assert.doesNotMatch(await npm(root, "run", "copy-deps"), /Adding|Installing/);
});

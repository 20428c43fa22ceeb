// Bivy as a newcomer gets it: a fresh clone, a tarball or a git URL.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { describe, it } from "node:test";
import { pathToFileURL } from "node:url";
import {
  emptyFolder,
  HOME,
  installed,
  pageWith,
  project,
  read,
  run,
  write,
} from "../../scripts/testing/scratch.ts";
import { serveStatic } from "../../scripts/testing/static-server.ts";
import { open, resultOf, shows } from "../support/browser.ts";
import { install, npm } from "./npm.ts";

async function git(cwd, ...args) {
  const { status, output } = await run(cwd, "git", [
    "-c",
    "user.name=Test",
    "-c",
    "user.email=test@example.com",
    ...args,
  ]);
  assert.equal(status, 0, output);
  return output;
}

/** What a clone would hold, were the working tree committed. */
async function freshClone() {
  const root = emptyFolder();
  const names = (await git(HOME, "ls-files", "-z", "--cached", "--others", "--exclude-standard")).split("\0");
  for (const name of names.filter((each) => each && fs.existsSync(path.join(HOME, each))))
    fs.cpSync(path.join(HOME, name), path.join(root, name));
  await git(root, "init", "--quiet");
  await git(root, "add", ".");
  await git(root, "commit", "--quiet", "--message=Start");
  return root;
}

async function expectPage(t, folder, text) {
  const site = await serveStatic(folder);
  t.after(site.close);
  const page = await open(t, site.url);
  await shows(page, text);
  assert.deepEqual(page.errors, []);
}

it("a fresh clone installs quietly and runs; without the demo, every check stays green", async (t) => {
  const root = await freshClone();
  assert.doesNotMatch(await npm(root, "run", "copy-deps"), /warn/i);
  assert.equal(await git(root, "status", "--short"), "");
  await expectPage(t, root, "Overview");

  write(root, { "src/viewer/mine.ts": "" });
  const refused = await run(root, process.execPath, ["scripts/bivy.js", "remove-demo"]);
  assert.match(refused.output, /not committed[^]*src\/viewer\/mine\.ts/);
  fs.rmSync(path.join(root, "src/viewer/mine.ts"));

  await npm(root, "run", "remove-demo");
  await expectPage(t, root, "Clicks: 0");
  assert.doesNotMatch(
    read(root, "package.json") + read(root, "package-lock.json"),
    /datakit|papaparse|lucide|"name": "bivy"/,
  );
  fs.rmSync(path.join(root, "node_modules"), { recursive: true });
  const checks = await run(root, "bash", [".ci/run"]);
  assert.equal(checks.status, 0, checks.output);
  await expectPage(t, path.join(root, "dist"), "Clicks: 0");
});

describe("as a package", async () => {
  const clone = await freshClone();
  const command = (root, ...args) => run(root, path.join(root, "node_modules/.bin/bivy"), args);

  it("from a tarball, it creates projects that work, and brings no test tools", async (t) => {
    const root = project();
    await npm(clone, "pack", "--pack-destination", root);
    await install(root, `./${fs.readdirSync(root).find((name) => name.endsWith(".tgz"))}`);
    for (const tool of ["@web", "puppeteer-core", "typescript", "oxlint", "prettier"])
      assert.ok(!fs.existsSync(path.join(root, "node_modules", tool)), tool);

    for (const [name, text, ...flags] of [
      ["my app", "Overview"],
      ["blank", "Clicks: 0", "--blank"],
    ]) {
      assert.match((await command(root, "create", name, ...flags)).output, /Next:\s+cd .*\s+npm start/);
      await npm(path.join(root, name), "run", "build:prod");
      await npm(path.join(root, name), "test", "--", "src");
      await expectPage(t, path.join(root, name, "dist"), text);
    }
  });

  it("from a git URL, it works in a project of plain JavaScript", async (t) => {
    const root = project({
      ...installed("old", { "index.js": "exports.n = 1;" }, {}, "old"),
      "index.html": pageWith(`<script type="module" src="app.js"></script>`),
      "app.js": `import { n } from "old"; window.result = n;`,
    });
    await install(root, `git+${pathToFileURL(clone)}`, "./old");
    for (const [name, folder] of [
      ["copy-deps", root],
      ["build", path.join(root, "dist")],
    ]) {
      const { status, output } = await command(root, name);
      assert.equal(status, 0, output);
      const site = await serveStatic(folder);
      t.after(site.close);
      assert.equal(await resultOf(await open(t, site.url)), 1);
    }
  });
});

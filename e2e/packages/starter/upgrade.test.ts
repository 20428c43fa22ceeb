// bivy upgrade, on projects that earlier releases have really made.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { describe, it } from "node:test";
import { format, resolveConfig } from "prettier";
import {
  commitAll,
  freshClone,
  git,
  lacksHistory,
  packagesInstalledIn,
  releasedClone,
  releasedProject,
  RELEASES,
} from "../../../scripts/testing/repositories.ts";
import {
  bivy,
  bivyFails,
  emptyFolder,
  HOME,
  link,
  read,
  run,
  snapshot,
  write,
} from "../../../scripts/testing/scratch.ts";
import { npm } from "../npm.ts";
import {
  cloneOf,
  expectEcosystem,
  expectEveryWay,
  expectPage,
  manifestOf,
  PARTS_SHOW,
  trackedIn,
  usingParts,
} from "./steps.ts";

const changesIn = (root) => git(root, "status", "--short");
const toolFilesIn = async (root) =>
  (await trackedIn(await commitAll(root)))
    .filter((name) => /^(scripts|docs|e2e|bench)\/|^LICENSE/.test(name))
    .map((name) => name.replace(/-[\d.]+-\w+\.tgz$/, ".tgz"));

function editManifest(root, edit) {
  const manifest = manifestOf(root);
  edit(manifest);
  write(root, { "package.json": `${JSON.stringify(manifest, null, 2)}\n` });
}

describe("from 0.1.0", { skip: lacksHistory }, () => {
  it("takes out the tool, and keeps all that is the user's", async (t) => {
    const root = await releasedProject("0.1.0", "--blank");
    const own = {
      ...usingParts((name) => `./lib/${name}.ts`),
      "docs/notes.md": "# Notes\n",
      // The project never listed this package: it came with one of the tool's.
      "bin/escape": `#!/usr/bin/env node\nimport "entities";\n`,
      "scripts/deploy.js": `import send from "send";\nconsole.log("send is a " + typeof send);\n`,
      "scripts/deps/summary.ts": `${read(root, "scripts/deps/summary.ts")}// Mine.\n`,
      "docs/hosts.md": `${read(root, "docs/hosts.md")}\nOurs is nginx.\n`,
    };
    write(root, own);
    editManifest(root, (manifest) => {
      manifest.scripts.deploy = "node scripts/deploy.js";
      manifest.bivy = { include: ["preact/compat"] };
    });
    await npm(root, "run", "copy-deps");
    await commitAll(root);

    assert.match(await bivy(root, "upgrade", "--dry-run"), /files in scripts\/[^]*Nothing was changed/);
    assert.equal(await changesIn(root), "");
    const output = await bivy(root, "upgrade");
    assert.match(output, /You have changed these[^]*docs\/hosts\.md\n +scripts\/deps\/summary\.ts/);
    await expectPage(t, root, ...PARTS_SHOW);

    for (const [name, text] of Object.entries(own)) assert.equal(read(root, name), text);
    assert.equal(await git(root, "status", "--short", "src"), "?? src/htm.d.ts\n");
    const { dependencies, scripts, bivy: settings, license } = manifestOf(root);
    assert.deepEqual(Object.keys(dependencies), ["entities", "htm", "preact", "send"]);
    assert.deepEqual(
      [scripts.deploy, settings, license],
      ["node scripts/deploy.js", { include: ["preact/compat"] }, undefined],
    );
    assert.deepEqual(await toolFilesIn(root), [
      "docs/hosts.md",
      "docs/notes.md",
      "scripts/bivy.tgz",
      "scripts/bivy.js",
      "scripts/deploy.js",
      "scripts/deps/summary.ts",
    ]);
    assert.match(await bivy(root, "upgrade"), /already/);
    assert.equal(await changesIn(root), "");

    const clone = await cloneOf(root);
    await expectEveryWay(t, clone, PARTS_SHOW);
    assert.match(await npm(clone, "run", "deploy"), /send is a function/);
    for (const script of ["typecheck", "test"]) await npm(clone, "run", script);
    await expectEcosystem(t, clone);
  });

  it("upgrades a project with the demo", async (t) => {
    const root = await commitAll(await releasedProject("0.1.0"));
    assert.doesNotMatch(await bivy(root, "upgrade"), /stay/);
    assert.deepEqual(await toolFilesIn(root), ["scripts/bivy.tgz", "scripts/bivy.js"]);
    assert.deepEqual(Object.keys(manifestOf(root).dependencies), [
      "htm",
      "lucide",
      "preact",
      "preact-render-to-string",
    ]);
    for (const script of ["copy-deps", "typecheck", "lint", "build:lib"]) await npm(root, "run", script);
    await expectPage(t, root, "Overview");
  });

  it("upgrades what remove-demo has left", async (t) => {
    const root = await commitAll(releasedClone());
    await npm(root, "run", "remove-demo");
    assert.doesNotMatch(await bivy(await commitAll(root), "upgrade"), /stay/);
    assert.deepEqual(await toolFilesIn(root), ["scripts/bivy.tgz", "scripts/bivy.js"]);
    assert.deepEqual(Object.keys(manifestOf(root).dependencies), ["htm", "preact"]);
    for (const script of ["copy-deps", "typecheck", "lint"]) await npm(root, "run", script);
    await expectPage(t, root, "Clicks: 0");
  });

  it("refuses uncommitted work, and changes nothing when npm fails", async () => {
    const root = await commitAll(await releasedProject("0.1.0", "--blank"));
    write(root, { "src/new.ts": "" });
    assert.match(await bivyFails(root, "upgrade"), /not committed[^]*src\/new\.ts/);

    editManifest(root, (manifest) => (manifest.dependencies.lost = "file:lost.tgz"));
    await commitAll(root);
    assert.match(await bivyFails(root, "upgrade"), /nothing was changed/);
    assert.equal(await git(root, "status", "--short", "--ignored"), "");
  });

  it("outside git, keeps the old files, and a launcher that was changed", async () => {
    const root = await releasedProject("0.1.0", "--blank");
    write(root, { "scripts/bivy.js": `${read(root, "scripts/bivy.js")}// Mine.\n` });
    const before = snapshot(root);
    assert.match(await bivy(root, "upgrade"), /kept as scripts\/bivy\.changed\.js/);
    const after = snapshot(root);
    assert.equal(after["scripts/bivy.changed.js"], before["scripts/bivy.js"]);
    for (const [name, content] of Object.entries(before))
      assert.equal(after[`.before-upgrade/${name}`] ?? after[name], content, name);
  });
});

/** Prettier would break this line between "${item}" and "must". */
const NOTICE =
  'export const notice = html`<p class="text-sm text-slate-600">This equipment is currently on loan to <strong class="font-semibold">${item}</strong> and the ${item} must be returned.</p>`;\n';

/** As an editor runs it: with the project's configuration, and no options. */
async function onSave(root, code) {
  const filepath = path.join(root, "src/notice.ts");
  return format(code, {
    ...(await resolveConfig(filepath, { editorconfig: true, useCache: false })),
    filepath,
  });
}

for (const version of Object.keys(RELEASES)) {
  it(
    `brings the corrections to a project of ${version}, and keeps what its owner chose`,
    { skip: lacksHistory },
    async (t) => {
      const root = await releasedProject(version, "--blank");
      const tsconfig = `// Mine.\n${read(root, "tsconfig.json")}`;
      write(root, {
        "tsconfig.json": tsconfig,
        ...(version === "0.2.0" && { ".prettierrc": "semi: false\n" }),
      });
      // npm installs chart.js by itself, as the plugin's peer.
      await npm(root, "install", "--package-lock-only", "--prefer-offline", "chartjs-plugin-datalabels@2");
      assert.notEqual((await onSave(root, NOTICE)).split("\n").length, 2);

      assert.match(
        await bivy(await commitAll(root), "upgrade"),
        /lack this version's corrections.*\n +tsconfig\.json/,
      );
      assert.equal(read(root, "tsconfig.json"), tsconfig);
      assert.equal(await onSave(root, NOTICE), version === "0.2.0" ? NOTICE.replace(";", "") : NOTICE);
      assert.match(read(root, "pnpm-workspace.yaml"), /allowBuilds/);
      assert.ok(manifestOf(root).dependencies["chart.js"]);
      assert.match(await bivy(await commitAll(root), "upgrade"), /already/);
      await npm(root, "run", "copy-deps");
      await expectPage(t, root, "Clicks: 0");
    },
  );
}

it("swaps the packed copy for a later one, also in a colleague's clone, and never for an earlier one", async () => {
  const root = emptyFolder();
  await bivy(root, "create", ".", "--blank");
  const colleague = await cloneOf(root);
  const versionIn = async (folder) =>
    (await run(folder, process.execPath, ["scripts/bivy.js", "--version"])).output;
  assert.ok((await versionIn(colleague)).includes(manifestOf(HOME).version));

  const later = await freshClone();
  editManifest(later, (manifest) => (manifest.version = "10.0.0"));
  for (const name of fs.readdirSync(path.join(HOME, "node_modules")).filter((each) => each[0] !== "."))
    link(path.join(HOME, "node_modules", name), path.join(later, "node_modules", name));
  const { status, output } = await run(root, process.execPath, [
    path.join(later, "scripts/bivy.js"),
    "upgrade",
  ]);
  assert.equal(status, 0, output);
  assert.deepEqual(await toolFilesIn(root), ["scripts/bivy.tgz", "scripts/bivy.js"]);

  await git(colleague, "pull", "--quiet");
  assert.match(await versionIn(colleague), /^10\.0\.0$/m);
  assert.ok(packagesInstalledIn(colleague).length <= 80);
  assert.match(await bivyFails(root, "upgrade"), /has Bivy 10\.0\.0, which is newer/);
});

import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { it } from "node:test";
import { HOME } from "../../testing/scratch.ts";
import { bivysManifest, listed, packageFiles, toolDependencies } from "./package-files.ts";

const { files, manifest } = await packageFiles();

it("lists the files that npm does, which is what an install from git gets", () => {
  const options = { cwd: HOME, stdio: ["ignore", "pipe", "ignore"] };
  const [byNpm] = Object.values(JSON.parse(execSync("npm pack --dry-run --json --ignore-scripts", options)));
  assert.deepEqual(
    ["LICENSE", "README.md", "package.json", ...listed(bivysManifest().files)].sort(),
    byNpm.files.map((file) => file.path).sort(),
  );
});

it("holds none of Bivy's own tests, and nothing of this machine", () => {
  const isOwnTest =
    /^(e2e|bench|scripts\/testing)\/|fixtures\/|^(scripts(?!\/starter\/blank)|src\/lib)\/.*\.test\./;
  assert.deepEqual(
    [...files.keys()].filter((name) => isOwnTest.test(name)),
    [],
  );
  assert.deepEqual(
    [...files.keys()].filter((name) => files.get(name).includes(HOME)),
    [],
  );
});

it("keeps the sources that run outside the bundle, with all that they import, and no others", () => {
  for (const name of ["bivy.js", "bootstrap/register.js", "browser/live/live.ts", "check/tsx/jsx-types.ts"])
    assert.ok(files.has(`scripts/${name}`), name);
  for (const name of ["cli.ts", "starter/upgrade.ts", "deps/copy-deps.ts"])
    assert.ok(!files.has(`scripts/${name}`), name);
});

it("lists no dependency that the tool does not use, which remove-demo would take for the app's", async () => {
  assert.deepEqual(await toolDependencies(), Object.keys(bivysManifest().dependencies));
});

it("depends on what cannot be bundled, and on nothing that only the demo imports", () => {
  for (const name of ["esbuild", "oxc-parser", "oxc-resolver"])
    assert.ok(name in manifest.dependencies, name);
  assert.ok(!("htmlparser2" in manifest.dependencies));
  for (const name of ["preact", "lucide", "datakit"]) assert.ok(!(name in manifest.dependencies), name);
});

it("exports each reusable part as JavaScript, with types", () => {
  const parts = Object.entries(manifest.exports).filter(([name]) => name !== "./*");
  assert.deepEqual(
    parts.map(([name]) => name),
    ["./islands", "./lazy", "./routes", "./theme", "./worker"],
  );
  for (const [, { types, default: code }] of parts) {
    assert.ok(files.has(types.slice(2)), types);
    assert.doesNotMatch(`${files.get(code.slice(2))}`, /\.ts"/);
  }
});

it("points its messages at the manual in the package", () => {
  assert.match(files.get("compiled/cli.cjs"), /See node_modules\/bivy\/docs\/settings\.md/);
});

it("keeps the links from a new project's README to that manual", () => {
  assert.match(
    `${files.get("scripts/starter/blank/README.md")}`,
    /\(node_modules\/bivy\/docs\/tutorial\.md\)/,
  );
});

it("gives the licence of each package in the bundle", () => {
  assert.match(files.get("compiled/LICENSES.txt"), /^htmlparser2@.*\nLicence: MIT\n\nCopyright/m);
});

it("has nothing that makes npm prepare a git dependency, which breaks global installs", () => {
  const { workspaces, scripts } = bivysManifest();
  assert.equal(workspaces, undefined);
  assert.deepEqual(
    Object.keys(scripts).filter((name) => /^(prepare|prepack|build|(pre|post)?install)$/.test(name)),
    [],
  );
});

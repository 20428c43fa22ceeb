// A clone and a new project, installed by each package manager: its oldest release that we name, and its current one.
import assert from "node:assert/strict";
import path from "node:path";
import { it } from "node:test";
import { freshClone } from "../../../scripts/testing/repositories.ts";
import { bivy, emptyFolder, project, read, run, write } from "../../../scripts/testing/scratch.ts";
import { npm } from "../npm.ts";
import { ECOSYSTEM, ECOSYSTEM_APP, expectEveryWay, expectPage, PARTS_SHOW, usingParts } from "./steps.ts";

const tools = project();
const RELEASES = {
  pnpm10: "pnpm@10",
  pnpm12: "pnpm@12",
  yarn1: "yarn@1",
  yarn4: "@yarnpkg/cli-dist@4",
  bun: "bun@1",
  npm12: "npm@12",
};
// Some put their program in place with an install script.
await npm(
  tools,
  "install",
  "--prefer-offline",
  "--force",
  ...Object.entries(RELEASES).map(([name, spec]) => `${name}@npm:${spec}`),
);
const registry = (await npm(tools, "config", "get", "registry")).trim();

const program = (file) => path.join(tools, "node_modules", file);
const MANAGERS = {
  "pnpm 10": [process.execPath, program("pnpm10/bin/pnpm.cjs")],
  "pnpm 12": [process.execPath, program("pnpm12/bin/pnpm.mjs")],
  "Yarn 1": [process.execPath, program("yarn1/bin/yarn.js"), "--mutex", `file:${tools}/yarn-mutex`],
  "Yarn 4": [process.execPath, program("yarn4/bin/yarn.js")],
  Bun: [program("bun/bin/bun.exe")],
  "npm 12": [process.execPath, program("npm12/bin/npm-cli.js")],
};
const ENV = {
  npm_config_registry: registry,
  pnpm_config_registry: registry,
  YARN_REGISTRY: registry,
  YARN_NPM_REGISTRY_SERVER: registry,
  YARN_ENABLE_TELEMETRY: "0",
  // Under CI, they would refuse to write their first lockfile.
  YARN_ENABLE_IMMUTABLE_INSTALLS: "0",
};

for (const [name, [command, ...options]] of Object.entries(MANAGERS)) {
  const skip = name === "npm 12" && parseInt(process.versions.node) < 22 && "npm 12 needs Node 22.";
  async function manage(root, ...args) {
    // Yarn 4 refuses the variable that Yarn 1 reads.
    const env = { ...ENV, ...(name === "Yarn 4" && { YARN_REGISTRY: undefined }) };
    const { status, output } = await run(root, command, [...options, ...args], env);
    assert.equal(status, 0, output);
  }

  it(`${name} installs a clone, whose library is taken from its source`, { skip }, async (t) => {
    const root = await freshClone();
    await manage(root, "install");
    const library = "packages/datakit/src/index.ts";
    write(root, { [library]: `${read(root, library)}\nexport const edited = "Edited since";` });
    write(root, { "src/main.ts": `import { edited } from "datakit"; document.body.append(edited);` });
    assert.doesNotMatch(await npm(root, "run", "copy-deps"), /Installing/);
    await expectPage(t, root, "Edited since");
  });

  it(`${name} installs a new project, and packages that name Preact 10`, { skip }, async (t) => {
    const root = emptyFolder();
    await bivy(root, "create", ".", "--blank");
    await manage(root, "install");
    await expectEveryWay(
      t,
      write(
        root,
        usingParts((part) => `bivy/${part}`),
      ),
      PARTS_SHOW,
    );
    await manage(root, "add", ...ECOSYSTEM);
    await npm(write(root, ECOSYSTEM_APP), "run", "copy-deps");
    await expectPage(t, root, "Queried in a route");
  });
}

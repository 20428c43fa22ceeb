import assert from "node:assert/strict";
import { it } from "node:test";
import { bivy, bivyFails, CLI, emptyFolder, HOME, project, read, run } from "./testing/scratch.ts";

const nowhere = emptyFolder();

it("prints its help and version", async () => {
  assert.match(await bivy(nowhere, "--help"), /create DIR[^]*copy-deps[^]*serve[^]*build/);
  assert.match(await bivy(nowhere, "copy-deps", "--help"), /--check +write nothing/);
  assert.equal((await bivy(nowhere, "--version")).trim(), JSON.parse(read(HOME, "package.json")).version);
});

it("explains an unknown command, an unknown option and a wrong folder", async () => {
  assert.match(await bivyFails(nowhere, "biuld"), /^There is no command "biuld"\.\n\nUsage/);
  assert.match(await bivyFails(nowhere, "build", "--singel"), /^Unknown option '--singel'[^]*--single/);
  assert.match(await bivyFails(nowhere, "copy-deps"), /^There is no package\.json in /);
});

it("tells of an option that npm has kept", async () => {
  const env = {
    npm_lifecycle_event: "build:prod",
    npm_lifecycle_script: "bivy build",
    npm_config_single: "true",
  };
  const { output } = await run(project(), process.execPath, [CLI, "build"], env);
  assert.match(output, /kept --single.*\n.*npm run build:prod -- --single\n/);
});

import assert from "node:assert/strict";
import { it } from "node:test";
import { bivy, bivyFails, emptyFolder, HOME, read } from "./testing/scratch.ts";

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

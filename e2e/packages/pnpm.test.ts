import assert from "node:assert/strict";
import path from "node:path";
import { it } from "node:test";
import { project, run, WAYS } from "../../scripts/testing/scratch.ts";
import { open, resultOf } from "../support/browser.ts";
import { install } from "./npm.ts";

it("works in a project that pnpm installed, with file: and npm: dependencies", async (t) => {
  const tools = project();
  await install(tools, "pnpm@10");
  const root = project({
    "package.json": {
      dependencies: {
        qs: "6.14.0",
        jquery: "3.7.1",
        "owl.carousel": "2.3.4",
        old: "npm:lodash@3.10.1",
        near: "file:./near",
      },
    },
    "near/package.json": { name: "near", version: "1.0.0", dependencies: { qs: "6.14.0" } },
    "near/index.js": `module.exports = require("qs");`,
    "src/main.ts": `import qs from "qs"; import near from "near"; import { VERSION } from "old"; import $ from "jquery"; import "owl.carousel";
      window.result = [qs.stringify({ a: 1 }), near === qs, VERSION, typeof $.fn.owlCarousel];`,
  });
  const registry = (
    await run(root, process.execPath, [process.env.npm_execpath, "config", "get", "registry"])
  ).output.trim();
  const { status, output } = await run(root, process.execPath, [
    path.join(tools, "node_modules/pnpm/bin/pnpm.cjs"),
    "install",
    "--registry",
    registry,
  ]);
  assert.equal(status, 0, output);
  for (const serve of Object.values(WAYS)) {
    const site = await serve(root);
    t.after(site.close);
    assert.deepEqual(await resultOf(await open(t, site.url)), ["a=1", true, "3.10.1", "function"]);
  }
});

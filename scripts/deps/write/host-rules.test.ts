// nginx and Apache are run for real in e2e/hosts/.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { RULE_FILES } from "../../hosts/generated.ts";
import { bivy, emptyFolder, ENTRY, pageWith, project, read, write } from "../../testing/scratch.ts";
import { copyDeps } from "../copy-deps.ts";

const rulesIn = (folder) => RULE_FILES.filter((name) => fs.existsSync(path.join(folder, name)));
const withHost = (root, host) => write(root, { "package.json": { bivy: { host, routes: "path" } } });

it("writes each host's rules, which make sources text, and takes them away with the setting", async () => {
  const root = project();
  for (const [host, files, mention] of [
    ["nginx", ["nginx.conf"], "text/plain tsx;"],
    ["apache", [".htaccess"], "AddType text/plain .tsx"],
    ["iis", ["web.config"], 'fileExtension=".ts" mimeType="text/plain"'],
    ["azure-static-web-apps", ["staticwebapp.config.json"], '".ts": "text/plain"'],
    ["netlify", ["_headers", "_redirects", "vendor/404.html"], "/*.ts\n  Content-Type: text/plain"],
    ["cloudflare-pages", ["_headers", "vendor/404.html"], "/*.ts\n  Content-Type: text/plain"],
    ["github-pages", ["404.html"], "<base "],
    [undefined, []],
  ]) {
    await assert.rejects(copyDeps(withHost(root, host), { check: true }), /Out of date/);
    assert.deepEqual((await copyDeps(root)).warnings, []);
    assert.deepEqual(rulesIn(root), files);
    if (mention) assert.ok(read(root, files[0]).includes(mention), host);
    if (mention) assert.doesNotMatch(read(root, files[0]), /assets|@notes\/\w+\.json\n +Cache/);
    await copyDeps(root, { check: true });
  }
});

it("never replaces or removes a file of the user's own", async () => {
  const root = project({ ".htaccess": "Require all granted\n" });
  assert.match((await copyDeps(withHost(root, "apache"))).warnings.join(), /^\.htaccess is your own/);
  assert.deepEqual((await copyDeps(withHost(root, "nginx"))).warnings, []);
  assert.equal(read(root, ".htaccess"), "Require all granted\n");
});

it("the build does not take them for files of the web root", async () => {
  const root = write(emptyFolder(), {
    "package.json": { bivy: { webRoot: "public", host: "github-pages", routes: "path" } },
    "public/index.html": pageWith(ENTRY),
    "public/src/main.ts": "",
  });
  await copyDeps(root);
  assert.doesNotMatch(await bivy(root, "build"), /Warning/);
  assert.equal(read(root, "dist/404.html"), read(root, "dist/index.html"));
});

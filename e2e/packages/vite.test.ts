// Moves Vite's own templates over, by the recipe and by what the messages say.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { before, it } from "node:test";
import { bivy, bivyFails, emptyFolder, HOME, read, WAYS, write } from "../../scripts/testing/scratch.ts";
import { open, shows } from "../support/browser.ts";
import { blocksOf, sectionsOf } from "../support/markdown.ts";
import { install, npm } from "./npm.ts";

const [commands, scripts] = blocksOf(sectionsOf(read(HOME, "docs/recipes.md"))["Coming from Vite"]);
const templates = write(emptyFolder(), { "package.json": {} });
before(() => install(templates, "create-vite@9.4.1"));

const edit = (root, name, change) => write(root, { [name]: change(read(root, name)) });

async function followSteps(root) {
  const at = (name) => path.join(root, name);
  for (const line of commands.code.trim().split("\n")) await npm(root, ...line.split(" ").slice(1));
  edit(root, "package.json", (text) => ({ ...JSON.parse(text), ...JSON.parse(scripts.code) }));
  for (const name of fs.readdirSync(at("public"))) fs.renameSync(at(`public/${name}`), at(name));
  edit(root, "index.html", (text) => text.replace('type="module" src="/', 'type="text/typescript" src="'));
  if (fs.existsSync(at("tsconfig.app.json"))) fs.renameSync(at("tsconfig.app.json"), at("tsconfig.json"));
  for (const name of ["public", "vite.config.ts", "tsconfig.node.json"])
    fs.rmSync(at(name), { force: true, recursive: true });
  edit(root, "tsconfig.json", (text) =>
    text.replace('["vite/client"]', '[], "noUncheckedSideEffectImports": false'),
  );
}

for (const template of ["vanilla-ts", "preact-ts"]) {
  it(template, async (t) => {
    const root = emptyFolder();
    fs.cpSync(path.join(templates, "node_modules/create-vite", `template-${template}`), root, {
      recursive: true,
    });
    await followSteps(root);
    const advice = [
      ...(await bivyFails(root, "copy-deps")).matchAll(/imported by (.*):(\d+)\.\n.*write: (.*)/g),
    ];
    assert.equal(advice.length, 3);
    for (const [, file, line, code] of advice)
      edit(root, file, (text) =>
        text
          .split("\n")
          .with(line - 1, code)
          .join("\n"),
      );
    await bivy(root, "typecheck");
    assert.doesNotMatch(await bivy(root, "build"), /Warning/);

    for (const serve of Object.values(WAYS)) {
      const site = await serve(root, { base: "/" });
      t.after(site.close);
      const page = await open(t, site.url);
      await (await page.waitForSelector(".counter")).click();
      await shows(page, "Count is 1");
      await page.$$eval("img", (images) => Promise.all(images.map((image) => image.decode())));
      assert.equal((await fetch(`${site.url}icons.svg`)).status, 200);
      assert.deepEqual(page.errors, []);
    }
  });
}

// What the docs name must exist. e2e/packages/docs.test.ts runs their code.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { writeFiles } from "../scripts/base/files.ts";
import { readSettings } from "../scripts/project/settings.ts";
import { packageFiles } from "../scripts/starter/pack/package-files.ts";
import { blankFiles } from "../scripts/starter/template.ts";
import { emptyFolder, HOME, read } from "../scripts/testing/scratch.ts";

const prose = (file) => fs.readFileSync(file, "utf8").replace(/^```[^]*?^```$/gm, "");
const anchorsOf = (file) =>
  [...prose(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

function pagesOf(root) {
  const folder = path.join(root, "docs");
  const docs = fs.existsSync(folder) ? fs.readdirSync(folder).filter((name) => name.endsWith(".md")) : [];
  const names = [
    "README.md",
    "vendor/README.md",
    "packages/datakit/README.md",
    ...docs.map((name) => `docs/${name}`),
  ];
  return names.map((name) => path.join(root, name)).filter((file) => fs.existsSync(file));
}

function brokenLinks(root) {
  return pagesOf(root).flatMap((page) =>
    [...prose(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, name, anchor]) => {
      const target = name ? path.resolve(path.dirname(page), name) : page;
      return fs.existsSync(target) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : `${path.basename(page)}: ${link}`;
    }),
  );
}

it("every link leads somewhere: in a clone, in the package, and from a new project into it", async () => {
  assert.deepEqual(brokenLinks(HOME), []);
  const blank = emptyFolder();
  writeFiles(blank, blankFiles());
  writeFiles(path.join(blank, "node_modules/bivy"), (await packageFiles()).files);
  assert.deepEqual(brokenLinks(path.join(blank, "node_modules/bivy")), []);
  assert.deepEqual(brokenLinks(blank), []);
});

it("every npm script that is named exists, and every one that exists is named", () => {
  const text = pagesOf(HOME)
    .map((page) => fs.readFileSync(page, "utf8"))
    .join("\n");
  const named = [...text.matchAll(/\bnpm (?:run (?:--silent )?([\w:-]+)|(start|test)\b)/g)].map(
    (match) => match[1] ?? match[2],
  );
  const madeByRecipes = [...text.matchAll(/\bscripts\.([\w:-]+)=/g)].map(([, name]) => name);
  const own = Object.keys(JSON.parse(read(HOME, "package.json")).scripts);
  assert.deepEqual(
    [...new Set(named)].filter((name) => own.includes(name) || !madeByRecipes.includes(name)).sort(),
    own.filter((name) => name !== "postpack").sort(),
  );
});

it("every setting is documented, and every page is in the README", () => {
  for (const key of Object.keys(readSettings()))
    assert.ok(read(HOME, "docs/settings.md").includes(`\`${key}\``), key);
  for (const name of fs.readdirSync(path.join(HOME, "docs")).filter((each) => each.endsWith(".md"))) {
    assert.ok(read(HOME, "README.md").includes(`(docs/${name})`), name);
  }
});

import assert from "node:assert/strict";
import path from "node:path";
import { it } from "node:test";
import { format, resolveConfig } from "prettier";
import { bivy, bivyFails, HOME, installed, project, read, snapshot, write } from "../testing/scratch.ts";

it("lint and format leave alone what Bivy writes, in any web root", async () => {
  const root = project({
    "package.json": {
      bivy: { webRoot: "public", fragments: { "./templates/bivy.html": ["public/js/main.ts"] } },
    },
    ".gitignore": "node_modules/\nsrc/\n",
    "public/js/main.ts": "import   'untidy'",
    ...installed("untidy", { "index.js": "debugger;var unused=1;window.a&&window.a()" }),
  });
  await bivy(root, "copy-deps");
  await bivy(root, "build");
  const written = () =>
    ["public/vendor", "public/bivy-assets", "templates"].map((folder) => snapshot(path.join(root, folder)));
  const before = written();

  await bivy(root, "format");
  assert.equal(read(root, "public/js/main.ts"), 'import "untidy";\n');
  assert.deepEqual(written(), before);
  await bivy(root, "lint");

  write(root, { "public/js/main.ts": "debugger;\n" });
  assert.match(await bivyFails(root, "lint"), /no-debugger/);
});

const NOTICE =
  'html`<p class="text-sm text-slate-600">This equipment is currently on loan to <strong class="font-semibold">${borrower}</strong> and the ${item} must be returned by ${due}.</p>`;\n';

it("format leaves a template's text alone whatever the configuration, and warns if an editor would not", async () => {
  const root = project({
    "package.json": { dependencies: { htm: "3" } },
    ".prettierrc": "{}",
    "src/main.ts": NOTICE,
  });
  assert.match(await bivy(root, "format"), /Set "embeddedLanguageFormatting": "off" in \.prettierrc\./);
  assert.equal(read(root, "src/main.ts"), NOTICE);
  assert.equal(await bivy(write(root, { ".prettierrc": read(HOME, ".prettierrc.json") }), "format"), "");
});

it("so does an editor, with the configuration of a clone and of a new project", async () => {
  const filepath = path.join(HOME, "src/main.ts");
  assert.notEqual(await format(NOTICE, { filepath }), NOTICE);
  assert.equal(await format(NOTICE, { ...(await resolveConfig(filepath)), filepath }), NOTICE);
});

import assert from "node:assert/strict";
import path from "node:path";
import { it } from "node:test";
import { resolveConfig } from "prettier";
import { emptyFolder, write } from "../../testing/scratch.ts";
import { protectTemplates } from "./prettier-config.ts";

/** What Prettier itself finds after the upgrade. */
async function upgraded(files, folder = ".") {
  const root = path.join(write(emptyFolder(), { [`${folder}/package.json`]: {}, ...files }), folder);
  const plan = { write: new Map(), manifest: { ...files["package.json"] }, notes: [] };
  protectTemplates(root, plan);
  write(root, { ...Object.fromEntries(plan.write), "package.json": plan.manifest });
  return { ...plan, options: await resolveConfig(path.join(root, "a.ts"), { useCache: false }) };
}

const OFF = { embeddedLanguageFormatting: "off" };

for (const [name, content] of [
  ["package.json", { prettier: { semi: false } }],
  [".prettierrc", '{\r\n\t"semi": false\r\n}\r\n'],
  [".prettierrc", "semi: false"],
  [".prettierrc.json", '{"semi":false}'],
  [".prettierrc.json5", "// {\n{ semi: false, }"],
  [".prettierrc.yaml", "# Ours.\nsemi: false\noverrides:\n  - files: '*.md'\n    options: { semi: true }\n"],
  [".prettierrc.toml", 'semi = false\n[[overrides]]\nfiles = "*.md"\n'],
  [".prettierrc.cjs", "const base = { semi: false };\nmodule.exports = { ...base };"],
  [
    "prettier.config.mjs",
    "/** @type {object} */\nconst config = {\n  semi: false,\n};\nexport default config;",
  ],
]) {
  it(`adds the option to ${name}, and keeps the rest: ${JSON.stringify(content).slice(0, 20)}`, async () => {
    const { options, notes } = await upgraded({ [name]: content });
    assert.deepEqual([options, notes], [{ semi: false, ...OFF }, []]);
  });
}

it("writes a configuration where there is none, or an empty one", async () => {
  for (const files of [{}, { ".prettierrc": "" }, { ".prettierrc.json": "{}" }])
    assert.deepEqual((await upgraded(files)).options, OFF);
});

it("leaves a choice that was made, and names a configuration that it cannot edit", async () => {
  const chosen = await upgraded({ ".prettierrc": "embeddedLanguageFormatting: auto" });
  assert.equal(chosen.write.size, 0);
  for (const [files, folder] of [
    [{ ".prettierrc": '"./shared.json"', "shared.json": { semi: false } }],
    [{ ".prettierrc": "semi: false" }, "apps/web"],
  ]) {
    const { options, notes } = await upgraded(files, folder);
    assert.deepEqual(options, { semi: false });
    assert.match(notes[0], /\.prettierrc, stays as it is\. Set embeddedLanguageFormatting to "off"/);
  }
});

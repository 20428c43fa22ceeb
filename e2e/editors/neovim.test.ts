// The manual's set-up in a real Neovim, on a project that has only the packed Bivy. NVIM_PATH names the program.
import assert from "node:assert/strict";
import path from "node:path";
import { it } from "node:test";
import { writeFiles } from "../../scripts/base/files.ts";
import { packageFiles } from "../../scripts/starter/pack/package-files.ts";
import { RUN_TIME_PACKAGES } from "../../scripts/starter/pack/run-time.ts";
import { startEditor } from "../../scripts/testing/editor.ts";
import { emptyFolder, HOME, link, project, read, run } from "../../scripts/testing/scratch.ts";
import { blocksOf } from "../support/markdown.ts";

const view = (markup) =>
  `import { html } from "htm/preact";\nimport { Button } from "./button.ts";\nexport default html\`Zoë 🏔 ${markup}\`;\n`;
const packed = (await packageFiles()).files;

function packedProject(tools) {
  const root = project(
    {
      "package-lock.json": {},
      "tsconfig.json": read(HOME, "tsconfig.json"),
      "scripts/bivy.js": 'await import("bivy/scripts/bivy.js");',
      "set-up.lua": blocksOf(read(HOME, "docs/editors.md")).find(({ language }) => language === "lua").code,
      "src/button.ts":
        "export const Button = (_: {\n  /** In pixels. */\n  size: number;\n  busy?: boolean;\n}) => null;",
      "src/form.ts": view('<${Button} size="2" />'),
      "src/closed.ts": view("<${Button} size=${1} />"),
    },
    ["htm", "preact", ...tools, ...RUN_TIME_PACKAGES],
  );
  writeFiles(path.join(root, "node_modules/bivy"), packed);
  return root;
}

it("Neovim marks, completes, explains and renames a prop", async () => {
  const root = packedProject(["typescript"]);
  const home = emptyFolder();
  const { output } = await run(
    root,
    process.env.NVIM_PATH ?? "nvim",
    ["--headless", "--clean", "-n", "-c", "lua dofile(vim.env.STEPS)"],
    {
      STEPS: path.join(HOME, "e2e/editors/neovim.lua"),
      SET_UP: "set-up.lua",
      XDG_STATE_HOME: home,
      XDG_CACHE_HOME: home,
    },
  );
  const { problem, marks, marksAfterEdit, props, hover } = JSON.parse(
    /\{".*\}/.exec(output)?.[0] ?? assert.fail(output),
  );
  assert.equal(problem, undefined);
  assert.deepEqual(
    [marks, marksAfterEdit],
    [["size: Type 'string' is not assignable to type 'number'."], []],
  );
  assert.ok(props.includes("busy?"), props.join());
  assert.match(hover, /In pixels/);
  assert.equal(read(root, "src/closed.ts"), view("<${Button} width=${1} />"));
  assert.match(read(root, "src/button.ts"), /width: number/);
});

it("with no TypeScript, the server says how to install it, and finds it afterwards", async (t) => {
  const root = packedProject([]);
  const editor = await startEditor(root, { command: ["scripts/bivy.js", "lsp"] });
  t.after(editor.close);
  const place = editor.type("src/form.ts", view('<${Button} si‸ze="2" />'));
  assert.equal(await editor.ask("hover", place), null);
  assert.match(
    (await editor.ask("diagnostic", place)).items[0].message,
    /npm install --save-dev typescript@7/,
  );
  assert.equal(editor.messages.length, 1);

  link(path.join(HOME, "node_modules/typescript"), path.join(root, "node_modules/typescript"));
  assert.match(JSON.stringify(await editor.ask("hover", place)), /In pixels/);
});

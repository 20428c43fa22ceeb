import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { Problem } from "../base/problem.ts";
import { HOME, installed, project, read, run, snapshot } from "../testing/scratch.ts";
import { typecheck } from "./typecheck.ts";

const fixture = (name) => read(HOME, `scripts/check/fixtures/${name}.txt`);
const withPreact = (files) =>
  project({ "tsconfig.json": read(HOME, "tsconfig.json"), ...files }, ["preact", "htm"]);
const FAULTY = 'import { html } from "htm/preact";\nexport default html`<p onClick="a" />`;\n';
const LIGHT = { lib: ["es5"], types: [], skipLibCheck: true };

async function reportOf(root) {
  const error = await typecheck(root).then(assert.fail, (error) => error);
  assert.ok(error instanceof Problem, error?.stack);
  return error.message;
}

test("correct templates raise no alarm", async () => {
  await typecheck(withPreact({ "src/parts.ts": fixture("parts"), "src/main.ts": fixture("correct") }));
});

for (const [name, encode] of Object.entries({
  "a Unix file": (text) => text,
  "a Windows file": (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`,
})) {
  test(`each fault in ${name} is reported on its line`, async () => {
    const files = {
      "src/parts.ts": fixture("parts"),

      "src/main.ts": encode(fixture("faulty")),
    };
    const entries = (await reportOf(withPreact(files))).split(/\n(?=\S)/).slice(0, -1);
    const wanted = fixture("faulty")
      .split("\n")
      .map((line) => /\S ?\/[/*] ✗ (.*?)(?: \*\/.*)?$/.exec(line)?.[1]);
    const lineOf = (entry) => Number(/^src\/main\.ts:(\d+): /.exec(entry)?.[1]);

    assert.deepEqual(
      entries.filter((entry) => !wanted[lineOf(entry) - 1]),
      [],
    );
    const isReported = (words, index) =>
      entries.some((entry) => lineOf(entry) === index + 1 && entry.includes(words));
    assert.deepEqual(
      wanted.filter((words, index) => words && !isReported(words, index)),
      [],
    );
    assert.doesNotMatch(entries.join("\n"), /__htm|AsMarkup|InAnyCase|MergedRoles|AlsoWorks/);
  });
}

test("templates are checked in every folder, and Lit's and those in tests are left alone", async () => {
  const root = withPreact({
    ...installed("lit", {
      "index.d.ts": "export function html(s: TemplateStringsArray, ...v: unknown[]): object;",
    }),
    "src/lit.ts": 'import { html } from "lit";\nexport default html`<input @click=${1}> &amp;`;',
    "src/a/b/one.ts": FAULTY,
    "examples/two.ts": FAULTY,
    "src/three.test.ts": FAULTY,
  });
  assert.deepEqual((await reportOf(root)).match(/^\S+:\d+/gm), ["examples/two.ts:2", "src/a/b/one.ts:2"]);
});

test("the alias setting reaches the types of a package, subpaths included, beside the project's own paths", async () => {
  const root = withPreact({
    ...installed("dialog", {
      "index.d.ts": `import type { FC } from "react";
        export const Dialog: FC<{ open?: boolean }>;
        export const element: import("react/jsx-runtime").JSX.Element;`,
    }),
    "package.json": { bivy: { alias: { react: "preact/compat", gone: false, absent: "not-installed" } } },
    "config/base.json": { compilerOptions: { paths: { "@/*": ["../src/*"] } } },
    "tsconfig.json": { extends: "./config/base.json", ...JSON.parse(read(HOME, "tsconfig.json")) },
    "src/open.ts": 'export const open = "yes";',
    "src/main.ts": `import { html } from "htm/preact"; import { Dialog, element } from "dialog"; import { open } from "@/open.ts";
      html\`<\${Dialog} open=\${open} />\`;
      element.nonsense;`,
  });
  assert.match(
    await reportOf(root),
    /^src.main.ts:2: Type 'string'.*\nsrc.main.ts:3: .*'nonsense'.*\n\nFound 2/,
  );
});

test("a file with templates keeps its exports, however it is imported, and JSX keeps its own rules", async () => {
  const { compilerOptions } = JSON.parse(read(HOME, "tsconfig.json"));
  const view =
    'import { html } from "htm/preact";\nexport const view = html`<td colspan="2"><my-map zoom /></td>`;\n';
  const root = withPreact({
    "package.json": { type: "module", imports: { "#src/*": "./src/*" } },
    "tsconfig.json": {
      compilerOptions: { ...compilerOptions, jsx: "react-jsx", jsxImportSource: "preact", checkJs: true },
    },
    "src/a.ts": `#!/usr/bin/env node\n${view}export default 1; export type Id = string;`,
    "src/b.ts": `${view}export { view as default };`,
    "src/c.ts": view,
    "src/d.js": `${view}html\`<p clas="a" />\`;`,
    "src/e.tsx": `${view}html\`<p clas="a" />\`;\n<><td colspan="2" /></>;`,
    "src/unchecked.ts": `// @ts-nocheck\n${FAULTY}`,
    "src/main.ts": `import one, { type Id } from "#src/a.ts"; import b from "./b.ts"; export const id: Id = b.key + one;
      export { default } from "./c.ts";`,
  });
  assert.deepEqual((await reportOf(root)).match(/^\S+:\d+/gm), [
    "src/d.js:3",
    "src/e.tsx:3",
    "src/e.tsx:4",
    "src/main.ts:2",
  ]);
});

test("in a new project, plain tsc reports no handler, and typecheck still knows its type", async () => {
  const root = withPreact({
    "src/htm.d.ts": read(HOME, "src/htm.d.ts"),
    "src/parts.ts": fixture("parts"),
    "src/correct.ts": fixture("correct").replace(/^.*@ts-expect-error.*\n.*\n/m, ""),
    "src/main.ts": `import { html } from "htm/preact";
      export default (odd: unknown) => html\`\${odd}<a onClick=\${({ key }) => key} />\`;`,
  });
  const tsc = await run(root, process.execPath, [`${HOME}/node_modules/typescript/bin/tsc`]);
  assert.deepEqual(tsc, { status: 0, output: "" });
  assert.match(await reportOf(root), /^src.main.ts:2: Property 'key' does not exist.*\n\nFound 1 error/);
});

test("two runs at once agree, and write nothing", async () => {
  const root = withPreact({ "src/main.ts": FAULTY });
  const state = () => [fs.readdirSync(root), fs.readdirSync(`${root}/node_modules`), snapshot(`${root}/src`)];
  const before = state();
  const [first, second] = await Promise.all([reportOf(root), reportOf(root)]);
  assert.equal(first, second);
  assert.match(first, /Found 1 error\.$/);
  assert.deepEqual(state(), before);
});

test("scripts/ and referenced projects are checked, and enums refused whatever the config says", async () => {
  const root = project({
    "tsconfig.json": { files: [], references: [{ path: "./app.json" }] },
    "app.json": { include: ["src"], compilerOptions: LIGHT },
    "src/main.ts": "export enum Colour {}",
    "scripts/tsconfig.json": { compilerOptions: LIGHT },
    "scripts/task.ts": "\nexport const n: number = '';",
  });
  assert.match(
    await reportOf(root),
    /^scripts\/task\.ts:2: Type 'string'.*\nsrc\/main\.ts:1: .*erasableSyntaxOnly/,
  );
});

test("the tsconfig.json that the error suggests is enough", async () => {
  const suggested = /\{.*\}/.exec(await reportOf(project()))[0];
  await typecheck(withPreact({ "tsconfig.json": suggested, "src/parts.ts": fixture("parts") }));
});

test("a syntax error is reported as it is", async () => {
  assert.match(await reportOf(withPreact({ "src/main.ts": `${FAULTY}const = ;` })), /^src\/main\.ts:3: /);
});

test("a missing or faulty tsconfig.json is named", async () => {
  assert.match(await reportOf(project()), /no tsconfig\.json.*\nCreate one/);
  const withConfig = (config) => reportOf(project({ "tsconfig.json": config }));
  assert.match(
    await withConfig({ compilerOptions: { strikt: true } }),
    /^tsconfig\.json:3: Unknown compiler option/,
  );
  assert.match(await withConfig('{ "include": ['), /^tsconfig\.json:1: /);
  assert.match(
    await withConfig({ compilerOptions: { ...LIGHT, types: ["absent"] } }),
    /^tsconfig\.json: .*'absent'/,
  );
});

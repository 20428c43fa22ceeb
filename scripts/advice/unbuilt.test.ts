import assert from "node:assert/strict";
import { it } from "node:test";
import { listFiles } from "../base/files.ts";
import { bivy, bivyFails, project, run, startServer } from "../testing/scratch.ts";

const tsconfig = { compilerOptions: { module: "preserve", allowImportingTsExtensions: true, noEmit: true } };
const types = {
  "tsconfig.json": tsconfig,
  "src/index.ts": `export * from "./types.ts";\nexport * from "./index.ts";`,
  "src/types.ts": `export type Id = 1;\nexport default interface Shape {}\nexport const Both = 1;\nexport type Both = 1;`,
};

async function messagesOf(t, root) {
  const server = await startServer(root);
  t.after(server.close);
  await fetch(server.url);
  return [await bivyFails(root, "copy-deps"), await bivyFails(root, "typecheck"), server.child.output];
}

it("names the file, the line and the cause of syntax that browsers cannot run", async (t) => {
  const root = project({
    "tsconfig.json": tsconfig,
    "src/main.ts": `import "./a.ts";\r\nimport("./b.ts");\r\nimport defer * as c from "./a.ts";`,
    "src/a.ts": `declare const sealed: any;\n@sealed export class A {}`,
    "src/b.ts": `export class B {\n\n\n  accessor b = 1;\n}`,
  });
  for (const output of await messagesOf(t, root)) {
    for (const [place, cause] of [
      ["main.ts:3", "import defer"],
      ["a.ts:2", "decorators"],
      ["b.ts:4", "accessor"],
    ])
      assert.match(output, new RegExp(`^(?=.*src/${place}).*cannot run ${cause}`, "m"));
  }
});

it("says to write import type, and still builds", async (t) => {
  const main = `import {\n  Both,\n  Id,\n} from "./index.ts";\nimport Shape from "./types.ts";\nexport { Id as Key } from "./types.ts";\nexport const a: Id & Shape = Both;`;
  const root = project({ ...types, "src/main.ts": main.replace(/export \{ Id.*\n/, "") });
  await bivy(root, "build");
  for (const output of await messagesOf(t, project({ ...types, "src/main.ts": main }))) {
    assert.match(output, /src\/main\.ts:3[^]*?write import type \{ Id \} from "\.\/index\.ts"/);
    assert.match(output, /src\/main\.ts:5[^]*?write import type Shape from/);
    assert.match(output, /src\/main\.ts:6[^]*?write export type \{ Id \} from/);
    assert.doesNotMatch(output, /"Both"|run copy-deps/);
  }
});

it("reports a name that a start-up module imports in vain", async () => {
  const files = { ...types, "src/typo.ts": `import { Bath } from "./index.ts"; Bath;` };
  const output = await bivyFails(project({ ...files, "src/main.ts": `import "./typo.ts";` }), "copy-deps");
  assert.match(output, /"\.\/index\.ts" has no export "Bath", at src\/typo\.ts:1/);
  await bivy(
    project({ ...files, "src/main.ts": `export const never = () => import("./typo.ts");` }),
    "copy-deps",
  );
});

it("leaves no decorator in a build", async () => {
  const main = `const mark = (target: any) => { target.mark = 1; };\n@mark class A { accessor b = 2 }\nconsole.log((A as any).mark + new A().b);`;
  const root = project({ "src/main.ts": main });
  await bivy(root, "build");
  const script = listFiles(`${root}/dist/assets`).find((file) => file.endsWith(".js"));
  assert.equal((await run(root, process.execPath, [script])).output, "3\n");
});

it("warns when typecheck leaves out a module that a page runs", async () => {
  const files = { "other/a.ts": "export {};", "tsconfig.json": { ...tsconfig, include: ["other"] } };
  assert.match(
    await bivy(project(files), "typecheck"),
    /Warning: a page runs src\/main\.ts, but it was not checked/,
  );
});

// npm test, in a project that is not this one.
import assert from "node:assert/strict";
import { it } from "node:test";
import { bivy, bivyFails, CLI, launch, pageWith, project, read, write } from "../scripts/testing/scratch.ts";
import { eventually } from "./support/browser.ts";

const MATH = `type Pair = [number, number];

export function sum([a, b]: Pair): number {
  return a + b;
}

export function fail(): never {
  throw new Error("Failed on purpose");
}
`;
const app = (files = {}) =>
  project(
    {
      "package.json": {
        type: "module",
        imports: {
          "#api": { test: "./src/fake.ts", default: "./src/real.ts" },
          "#env": { production: "./src/real.ts", default: "./src/fake.ts" },
        },
      },
      "index.html": pageWith('<script type="application/json" id="config">{ "size": 3 }</script>'),
      "src/real.ts": `export default "real";`,
      "src/fake.ts": `export default "fake";`,
      "src/math.ts": MATH,
      "src/math.test.ts": `import { expect } from "chai";
        import api from "#api";
        import env from "#env";
        import { fail, sum } from "./math.ts";
        const { size } = JSON.parse(document.querySelector("#config").textContent);
        it("passes", () => expect([api, env, sum([size, 1])]).to.eql(["fake", "real", 4]));
        it("throws", () => fail());`,
      ...files,
    },
    ["chai"],
  );

it("points a failure at the line of the TypeScript", async () => {
  assert.match(await bivyFails(app(), "test"), /Failed on purpose\s+at fail \(src\/math\.ts:8:/);
});

it("runs only what --grep names, and gives the coverage of the project's own lines", async () => {
  const root = app();
  assert.match(await bivy(root, "test", "--grep", "^pass", "--coverage"), /math\.ts +\|.*\| 8-9/);
  const lcov = read(root, "coverage/lcov.info");
  assert.deepEqual(lcov.match(/(?<=^SF:).*/gm).sort(), ["src/fake.ts", "src/math.ts", "src/real.ts"]);
  assert.match(lcov, /^DA:4,1$[^]*^DA:8,0$/m);
  assert.match(await bivyFails(root, "test", "--grep", "("), /--grep cannot be/);
});

it("counts no line of a module that no test has loaded", async () => {
  const lazy = "export function one() {\n  return 1;\n}\n";
  const root = project({
    "src/loaded.ts": lazy,
    "src/never.ts": lazy,
    "src/lazy.test.ts": `window.later = () => import("./never.ts"); it("loads", () => import("./loaded.ts"));`,
  });
  await bivy(root, "test", "--coverage");
  const counts = read(root, "coverage/lcov.info").match(/(?<=^SF:).*|(?<=^DA:\d,).*/gm);
  assert.equal(counts.join(" "), "src/loaded.ts 1 0 0 src/never.ts 0 0 0");
});

it("follows web-test-runner.config.mjs", async () => {
  const config = {
    files: "checks/*.spec.ts",
    coverage: true,
    coverageConfig: { include: ["src/m*.ts"], threshold: { lines: 99 } },
    testFramework: { config: { ui: "tdd" } },
  };
  const root = app({
    "web-test-runner.config.mjs": `export default ${JSON.stringify(config)};`,
    "checks/sum.spec.ts": `import "#api"; import { sum } from "../src/math.ts"; test("adds", () => void sum([1, 2]));`,
  });
  assert.match(await bivyFails(root, "test"), /1 passed, 0 failed[^]*configured 99/);
  assert.deepEqual(read(root, "coverage/lcov.info").match(/(?<=^SF:).*/gm), ["src/math.ts"]);
  write(root, { "web-test-runner.config.mjs": "export default {" });
  assert.match(await bivyFails(root, "test"), /^Cannot load web-test-runner.config.mjs/);
});

it("runs again under --watch when an imported file is saved, with its new lines", async (t) => {
  const root = app();
  const child = launch(root, process.execPath, [CLI, "test", "--watch"]);
  t.after(() => child.kill());
  await eventually(() => assert.match(child.output, /src\/math\.ts:8:/), 90_000);
  write(root, { "src/math.ts": `\n\n${MATH}` });
  await eventually(() => assert.match(child.output, /src\/math\.ts:10:/), 60_000);
});

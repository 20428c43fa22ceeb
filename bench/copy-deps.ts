import fs from "node:fs";
import path from "node:path";
import { CLI, HOME, installed, pageWith, project, write } from "../scripts/testing/scratch.ts";
import { inTurn, memoryOf, node, timeOf } from "./measure.ts";
import { TEN_PACKAGES, viteIn } from "./peers.ts";
import type { Row } from "./report.ts";

const PAGE = pageWith('<script type="module" src="src/main.ts"></script>');
const BARE = { bundle: true, splitting: true, sourcemap: true, format: "esm", outdir: "bare" };
const importing = (names: string[]): string =>
  names.map((name, at) => `export * as p${at} from "${name}";`).join("\n");

export default async function benchCopyDeps(peers: string): Promise<Row[]> {
  const names = TEN_PACKAGES.map((spec) => spec.replace(/@[^@]*$/, ""));
  write(peers, { "index.html": PAGE, "src/main.ts": importing(names) });
  const vite = [viteIn(peers), "optimize"];
  const cold = (root: string, measure: typeof memoryOf) => (): Promise<number> => {
    fs.rmSync(path.join(root, "vendor"), { recursive: true, force: true });
    return measure(root, CLI, "copy-deps", "--force");
  };
  const time = (root: string, ...args: string[]): Promise<number> => timeOf(() => node(root, ...args));

  const bare = `require(${JSON.stringify(path.join(HOME, "node_modules/esbuild"))}).build(${JSON.stringify({ entryPoints: names, ...BARE })})`;
  const [first, viteFirst, floor] = await inTurn(
    11,
    cold(peers, time),
    () => time(peers, ...vite, "--force"),
    () => time(peers, "--eval", bare),
  );
  const [memory, viteMemory] = await inTurn(3, cold(peers, memoryOf), () =>
    memoryOf(peers, ...vite, "--force"),
  );
  const [again, viteAgain] = await inTurn(
    11,
    () => time(peers, CLI, "copy-deps"),
    () => time(peers, ...vite),
  );
  const [many, few] = await inTurn(3, cold(generated(300), time), cold(generated(30), time));
  return [
    {
      work: "copy-deps from cold, ten packages",
      unit: "ms",
      bivy: first,
      peer: "vite optimize --force",
      theirs: viteFirst,
      target: 1,
    },
    { work: "the same", unit: "ms", bivy: first, peer: "one bare esbuild call", theirs: floor },
    {
      work: "its peak memory",
      unit: "MB",
      bivy: memory,
      peer: "vite optimize --force",
      theirs: viteMemory,
      target: 1,
    },
    {
      work: "copy-deps with nothing changed",
      unit: "ms",
      bivy: again,
      peer: "vite optimize",
      theirs: viteAgain,
      target: 1,
    },
    {
      work: "copy-deps on 300 packages",
      unit: "ms",
      bivy: many,
      peer: "itself on 30",
      theirs: few,
      target: 10,
    },
  ];
}

/** Packages of twenty files each, which depend on one another as a tree. Every third is CommonJS. */
function generated(count: number): string {
  const names = Array.from({ length: count }, (_, at) => `package-${at}`);
  const packages = names.map((name, at) => {
    const isCommonJs = at % 3 === 2;
    const parts = Array.from({ length: 20 }, (_, part) => `./part-${part}.js`);
    const imports = [...parts, ...(at > 0 ? [names[at >> 1]!] : [])];
    const body = Array.from(
      { length: 30 },
      (_, n) => `${isCommonJs ? "exports." : "export const "}f${n} = (a) => a * ${n};`,
    ).join("\n");
    const index = imports.map((from, n) =>
      isCommonJs ? `exports.m${n} = require("${from}");` : `export * as m${n} from "${from}";`,
    );
    return installed(name, {
      "index.js": index.join("\n"),
      ...Object.fromEntries(parts.map((part) => [part, body])),
    });
  });
  return project(Object.assign({ "index.html": PAGE, "src/main.ts": importing(names) }, ...packages));
}

import fs from "node:fs";
import path from "node:path";
import { CLI, HOME, installed, pageWith, project, read, write } from "../scripts/testing/scratch.ts";
import { inTurn, memoryOf, node, timeOf } from "./measure.ts";
import { FIFTY_PACKAGES, installPeers, TEN_PACKAGES, viteIn } from "./peers.ts";
import type { Row } from "./report.ts";

const PAGE = pageWith('<script type="module" src="src/main.ts"></script>');
const FORCED = "vite optimize --force";
const SMALL = "mitt";
/** Of the fifty, the one that most others import. */
const UPGRADED = "react";
const BARE = { bundle: true, splitting: true, sourcemap: true, format: "esm", outdir: "bare" };
const importing = (names: string[]): string =>
  names.map((name, at) => `export * as p${at} from "${name}";`).join("\n");

const namesOf = (packages: string[]): string[] => packages.map((spec) => spec.replace(/@[^@]*$/, ""));

export const importingPage = (packages: string[]): Record<string, string> => ({
  "index.html": PAGE,
  "src/main.ts": importing(namesOf(packages)),
});

const time = (root: string, ...args: string[]): Promise<number> => timeOf(() => node(root, ...args));

const cold = (root: string, measure: typeof memoryOf) => (): Promise<number> => {
  fs.rmSync(path.join(root, "vendor"), { recursive: true, force: true });
  return measure(root, CLI, "copy-deps", "--force");
};

export default async function benchCopyDeps(peers: string): Promise<Row[]> {
  const ten = [
    ...(await fromCold(peers, TEN_PACKAGES, { trim: false, rounds: 11, target: 0.85 })),
    ...(await fromCold(peers, TEN_PACKAGES, { trim: true, rounds: 11, target: 1 })),
  ];
  const vite = [viteIn(peers), "optimize"];
  const [again, viteAgain] = await inTurn(
    11,
    () => time(peers, CLI, "copy-deps"),
    () => time(peers, ...vite),
  );
  const [many, few] = await inTurn(3, cold(generated(300), time), cold(generated(30), time));
  const fifty = installPeers([...FIFTY_PACKAGES, `${SMALL}@3.0.1`]);
  return [
    ...ten,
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
    ...(await fromCold(fifty, FIFTY_PACKAGES, { trim: false, rounds: 3, target: 1.5 })),
    ...(await fromCold(fifty, FIFTY_PACKAGES, { trim: true, rounds: 3, target: 1.5 })),
    ...(await afterOneChange(fifty)),
  ];
}

interface Trial {
  /** New projects have it on. */
  trim: boolean;
  rounds: number;
  target: number;
}

/** Time and memory for a page that imports all of `packages`, which are installed in `root`. */
async function fromCold(root: string, packages: string[], { trim, rounds, target }: Trial): Promise<Row[]> {
  const names = namesOf(packages);
  write(root, {
    ...importingPage(packages),
    "package.json": { ...JSON.parse(read(root, "package.json")), bivy: { trim } },
  });
  const vite = [viteIn(root), "optimize", "--force"];
  const bare = `require(${JSON.stringify(path.join(HOME, "node_modules/esbuild"))}).build(${JSON.stringify({ entryPoints: names, ...BARE, minify: trim })})`;
  const [bivy, theirs, floor] = await inTurn(
    rounds,
    cold(root, time),
    () => time(root, ...vite),
    () => time(root, "--eval", bare),
  );
  const [memory, viteMemory] = await inTurn(3, cold(root, memoryOf), () => memoryOf(root, ...vite));
  return [
    {
      work: `copy-deps from cold, ${names.length} packages${trim ? "" : ", without trim"}`,
      unit: "ms",
      bivy,
      peer: FORCED,
      theirs,
      target,
    },
    { work: "the same", unit: "ms", bivy, peer: "one bare esbuild call", theirs: floor },
    { work: "its peak memory", unit: "MB", bivy: memory, peer: FORCED, theirs: viteMemory, target: 1 },
  ];
}

/** `root` has the fifty vendored. Each package comes in a version that no run has seen, so that none is in the cache. */
async function afterOneChange(root: string): Promise<Row[]> {
  let patch = 100;
  const after = (packages: string[], renewed?: string) => (): Promise<number> => {
    write(root, importingPage(packages));
    if (renewed) {
      const file = `node_modules/${renewed}/package.json`;
      const manifest = JSON.parse(read(root, file));
      write(root, { [file]: { ...manifest, version: manifest.version.replace(/\d+$/, `${patch++}`) } });
    }
    return time(root, CLI, "copy-deps");
  };
  const [added, removed, upgraded, theirs] = await inTurn(
    7,
    after([...FIFTY_PACKAGES, SMALL], SMALL),
    after(FIFTY_PACKAGES),
    after(FIFTY_PACKAGES, UPGRADED),
    () => time(root, viteIn(root), "optimize", "--force"),
  );
  return Object.entries({ added, removed, upgraded }).map(([change, bivy]) => {
    return {
      work: `one package ${change} among the 50`,
      unit: "ms",
      bivy,
      peer: FORCED,
      theirs,
      target: 0.25,
    };
  });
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

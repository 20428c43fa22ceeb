// Runs instrumented modules in Node, one version after another.
import assert from "node:assert/strict";
import { it } from "node:test";
import { languageOf } from "../../js/parse.ts";
import { ModuleRecord } from "../../js/record.ts";
import { toBrowserModule } from "../modules.ts";
import { HotModule, ModuleGraph } from "./graph.ts";
import { hotEdits } from "./instrument.ts";

const RUNTIME = new URL("../../browser/live/hot-modules.ts", import.meta.url).href;
let count = 0;

/** Gives a function that runs the next version, in which the statements with the keys `rerun` run again. */
function versionsOf(source) {
  const id = `/module${count++}.ts`;
  const history = new Map();
  let step = 0;
  return (rerun = [], text = source) => {
    const record = new ModuleRecord(text, languageOf(id));
    const module = new HotModule(id, record, new Map());
    for (const key of rerun) history.set(key, [step, step, 0]);
    const edits = hotEdits(new ModuleGraph([module]), module, id, { step: step++, history });
    const code = toBrowserModule(id, () => undefined, { record, edits }).replace(
      "/@bivy/live/hot-modules.ts",
      RUNTIME,
    );
    assert.equal(code.split("\n").length, text.split("\n").length + 1);
    return import(`data:text/javascript,${encodeURIComponent(code)}`);
  };
}

/** Each exports an object or a function as `a`. */
const FORMS = [
  "export const a = {}",
  "export const b = 1, a = {} as object\n;[].length",
  "export const a = (0, {}) satisfies object",
  "export let a: object = <object>{}",
  "export const { b: [a] = [], ...c } = { b: [{}] } as any\n",
  "export const a = await Promise.resolve({})",
  "export let a: object\nexport const b = () => { a = {} as object }\na ??= {}",
  "export function a(): void; export function a() {}",
  "export const a = () => {}",
  "export abstract class a<T> { constructor(private b: T) {} }",
  "export enum a { B }",
  "#!/usr/bin/env node\nexport const a = {}",
  "\ufeffconst b = 1;\r\n\r\nexport const a = {\r\n};\r\n",
  "export default {}",
  "export /* default */ default async function* /* ( */ <T>(b: T) {}",
  "export default class {}\n[].length",
  "export default () => {}",
];

for (const source of FORMS) {
  it(`keeps ${JSON.stringify(source)}, until it must run again`, async () => {
    const run = versionsOf(source);
    const name = source.includes("default") ? "default" : "a";
    const first = await run();
    const old = first[name];
    assert.ok(Object(old) === old);
    if (typeof old === "function") assert.equal(old.name, name);
    assert.equal((await run())[name], old);
    if (source.includes("??=")) return;
    const latest = (await run([name, "a,c"]))[name];
    assert.notEqual(latest, old);
    assert.equal(first[name], latest);
  });
}

it("gives the closures of all versions one variable", async () => {
  const run = versionsOf("export let n = 0, m = 0; export const add = () => { n++; [m] = [n * 2]; };");
  const first = await run();
  const { add } = first;
  const second = await run(["add"]);
  add();
  second.add();
  add();
  assert.deepEqual([first.n, second.n, first.m, second.m], [3, 3, 6, 6]);
});

it("runs an action once", async () => {
  const run = versionsOf(
    "export const log = []\nlog.push(1) as number\nif (log) log.push(2)\nexport const a = 1",
  );
  await run();
  assert.deepEqual((await run(["a"])).log, [1, 2]);
});

import assert from "node:assert/strict";
import { it } from "node:test";
import { ModuleRecord } from "../../js/record.ts";
import { HotModule, ModuleGraph } from "./graph.ts";
import { planUpdate } from "./plan.ts";

const HEAD = `import { Component, h, memo, lazy, render, useEffect, useRef, useState, html } from "preact";
import { computed, signal } from "signals"; import * as z from "zod"; `.replace("\n", " ");
const MAIN = `import { App } from "./app"; render(<App />, document.body);`;

function moduleOf(file, code) {
  const record = new ModuleRecord(HEAD + code, "tsx");
  const own = record.references.filter(({ specifier }) => specifier.startsWith("./"));
  return new HotModule(file, record, new Map(own.map(({ specifier }) => [specifier, [specifier.slice(2)]])));
}

/** In `files`, «old|new» marks the edit. Gives the reason to reload, or what runs again: "!" drops its state. */
function outcome(files) {
  const all = Object.entries({ main: MAIN, ...(typeof files === "string" ? { app: files } : files) });
  const text = (code, side) => code.replace(/«([^|]*)\|([^»]*)»/g, side);
  const before = new ModuleGraph(all.map(([file, code]) => moduleOf(file, text(code, "$1"))));
  const after = new ModuleGraph(before.modules.values());
  const saved = all.filter(([, code]) => code.includes("«"));
  for (const [file, code] of saved) after.add(moduleOf(file, text(code, "$2")));
  const plan = planUpdate({
    before,
    after,
    files: saved.map(([file]) => file),
    unused: new Set(),
    failed: new Set(),
  });
  if ("reason" in plan) return `${plan.file} ${plan.reason}`;
  const rerun = [...plan.statements].flatMap(([{ key }, what]) =>
    what === "recreate" ? [] : key + (what === "reset" ? "!" : ""),
  );
  const notes = [
    ...plan.stillHeld.map(({ key }) => `held:${key}`),
    ...[...plan.watched].map((file) => `watch:${file}`),
  ];
  return [...rerun.sort(), ...notes].join(" ");
}

const app = (code, shown = "x") => `${code}; export const App = () => <p>{${shown}}</p>;`;
const view = (body) => `export function App() { ${body}; return <p />; }`;
const STORE = `let next = 1; const todo = () => next++; const todos = signal([todo()])`;
const REMEMBER = `const seen = new Map(); function remember(k, make) { if (!seen.has(k)) seen.set(k, make()); return seen.get(k); }`;

const SWAPS = {
  "markup beside a store": [app(STORE, "todos.value + «1|2»"), "App"],
  "layout, quotes, comments and types": [app(`const x«|: object» = signal(«"a"|/* b */ 'a',»)`), ""],
  "a comma in a first value": [view(`useState("a«|,» b")`), "App!"],
  "a constant behind a first value": [`const x = «1|2»; ${view("useState(x)")}`, "App! x"],
  "a ref that is filled once": [view(`const r = useRef(); r.current ??= «1|2»`), "App!"],
  "the hooks of a custom hook": [
    `const useX = () => «|useRef() && »useState(); ${view("useX()")}`,
    "App! useX!",
  ],
  "a child's tag": [app(`const Row = () => <i>«a|b»</i>`, "<Row />"), "Row"],
  "a component that is mapped at load": [
    app(`const Row = () => <i>«a|b»</i>; const x = [1].map(Row)`),
    "App Row x",
  ],
  "a table of components": [
    app(`const Row = () => <i>«a|b»</i>; const x = new Map([[1, Row]])`),
    "App Row x",
  ],
  "a component in a store": [app(`const Row = () => <i>«a|b»</i>; const x = signal(Row)`), "Row held:Row"],
  "an augmentation": [app(`const x = {}; x.a = «1|2»`), "App x x.a"],
  "an augmentation that is given a name": [
    app(`const Root = () => <i>«a|b»</i>; const X = Object.assign(Root, { a: 1 })`, "<X />"),
    "App Root X",
  ],
  "a removed augmentation": [app(`const x = {}; «x.a = 1|»`), "App x"],
  "a computed signal": [app(`${STORE}; const x = computed(() => todos.value + «1|2»)`), "App x"],
  "a schema": [app(`const x = z.string().min(«1|2»)`), "App x watch:app"],
  "a factory's own state": [
    app(`function make() { let n = «1|2»; return () => n++; } const x = make()`),
    "App make x",
  ],
  "closures that a literal only holds": [app(`const x = { go() { fetch("«a|b»"); } }`), "App x"],
  "a singleton": [app(`let made; const x = () => (made ??= «1|2»)`), "App made x"],
  "a callback of a cache": [app(REMEMBER, `remember(1, () => «1|2»)`), "App remember seen"],
  "markup beside a cache": [app(REMEMBER, `remember(1, () => 1) + «1|2»`), "App"],
  "an action of a store": [
    app(`const all = signal([]); const x = () => { all.value = [...all.value, «1|2»]; }`),
    "App x",
  ],
  "a helper of a class": [app(`const f = () => «1|2»; class A { m() { f(); } }`, "new A()"), "App f"],
  "markup beside an effect with no cleanup": [view(`useEffect(() => { setInterval(f); }, []); «a|b»`), "App"],
  "an effect with a cleanup": [view(`useEffect(() => { setInterval(«a|b»); return stop; }, [])`), "App"],
  "a barrel": [
    {
      app: app(`import { x } from "./all"`),
      all: `export { «a|b» as x } from "./a"`,
      a: `export const a = 1, b = 2`,
    },
    "App",
  ],
  "a name added to a namespace": [
    { app: app(`import * as x from "./a"`), a: `export const a = 1«|, b = 2»` },
    "App b",
  ],
  "a lazy component": [
    { app: app(`const X = lazy(() => import("./a"))`, "<X />"), a: `export default () => <i>«a|b»</i>` },
    "default held:default",
  ],
  "a lazy constant": [
    { app: view(`import("./a").then((m) => m.a)`), a: `export const a = «1|2», b = 3` },
    "App a",
  ],
  "a further stylesheet": [app(`«|import "./a.css";» import "./b.css"`), ""],
};

const RELOADS = {
  "a listener behind a helper": [
    app(`function listen() { addEventListener("a", «f|g»); } const x = listen()`),
    /runs once/,
  ],
  "a listener that is taken out": [
    app(`function listen() { «addEventListener("a", f)|»; } const x = listen()`),
    /as the page starts/,
  ],
  "a registry": [app(`const all = []; const add = (a) => all.push(a); const x = add(«1|2»)`), /runs once/],
  "a registry's method": [
    app(`class R { a = []; enrol(b) { this.a.push(b); } } const r = new R(); const x = r.enrol(«1|2»)`),
    /runs once/,
  ],
  "a registry by an alias": [
    app(`const all = {}; function add(a) { const to = all; to[a] = 1; } const x = add(«1|2»)`),
    /runs once/,
  ],
  "a member of another's object": [
    app(`import { all } from "a"; const x = all; x.push(«1|2»)`),
    /as the page starts/,
  ],
  "a list that is filled once": [
    app(`const all = []; function x() { if (!all.length) all.push(«1|2»); return all; }`),
    /only once/,
  ],
  "a cache in a global": [
    app(`function x() { if (!window.a) window.a = «1|2»; return window.a; }`),
    /in a global/,
  ],
  "a cache in a class": [
    app(`const f = () => «1|2»; class A { static get() { return (this.a ??= f()); } }`, "A.get()"),
    /instances/,
  ],
  "a counter": [app(STORE.replace("[todo()]", "[todo()«|, todo()»]")), /runs once/],
  "a package's call with no result": [app(`z.config(«1|2»)`), /what it does as the page starts/],
  "a package's call that is removed": [app(`«const x = z.start()|»`), /what it does as the page starts/],
  "effects in another order": [app(`«a(); b()|b(); a()»`), /what it does as the page starts/],
  "a look at the document": [app(`const x = document.links.length + «1|2»`), /runs once/],
  "a look at a store": [
    app(`const n = signal(0); const up = () => n.value++; const x = n.value + «1|2»`),
    /reads "n"/,
  ],
  "a class with instances": [app(`class A { m() { return «1|2»; } }`, "new A()"), /instances/],
  "a static block beside the edit": [app(`class A { static { fetch("a"); } }`, "«1|2»"), /static code/],
  "a flag that guards a start": [
    app(`let on; function x() { if (on) return; on = true; setInterval(«f|g»); }`),
    /only once/,
  ],
  "an effect with no cleanup": [
    view(`const f = () => «1|2»; useEffect(() => { setInterval(f); }, [])`),
    /no cleanup/,
  ],
  "a class of the body": [
    view(`useEffect(() => { document.body.classList.add("«a|b»"); }, [])`),
    /no cleanup/,
  ],
  "a root that loses its wrapper": [`export const App = «memo|»(() => <p />)`, /^main runs once/],
  "a var in a block": [app(`{ var x = 1; }`, "«1|2»"), /in part/],
  "a removed stylesheet": [app(`«import "./a.css"|»`), /stylesheets/],
  "stylesheets in another order": [app(`import "./«a|b».css"; import "./«b|a».css"`), /stylesheets/],
  "a dropped module with an effect": [
    { app: app(`«import { x } from "./a"|»`), a: `export const x = 1; f();` },
    /side effects/,
  ],
  "a value from a cycle": [
    { app: app(`import { a } from "./a"; const x = a + «1|2»`), a: `import "./app"; export const a = 1` },
    /cycle/,
  ],
  "an export of an entry": [{ app: app(""), other: `export const a = «1|2»` }, /not known to whom/],
};

for (const [name, [files, wanted]] of Object.entries(SWAPS))
  it(`swaps ${name}`, () => assert.equal(outcome(files), wanted));

for (const [name, [files, wanted]] of Object.entries(RELOADS))
  it(`reloads for ${name}`, () => assert.match(outcome(files), wanted));

it("follows a change through 2,500 modules and barrels", () => {
  const chain = Array.from({ length: 2500 }, (_, at) => [
    `m${at}`,
    `import { f as next } from "./m${at + 1}"; export * from "./m${at + 1}"; export const f = () => next();`,
  ]);
  const files = {
    app: app(`import { f as x } from "./m0"`),
    ...Object.fromEntries(chain),
    m2500: `export const f = () => «1|2»`,
  };
  assert.equal(outcome(files).split(" ").length, 2502);
});

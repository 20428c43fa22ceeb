// A small random app, and random edits to it.
import { KIT, VALUES, VIEWS } from "./kinds.ts";

const FILES = 4;
const SHEETS = ["a", "b", "c"];
const HEAD = `import { html } from "htm/preact"; import { Component, createContext, h } from "preact";
import { forwardRef, memo } from "preact/compat";
import { useContext, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { enrol, hear, listen, registry, remember } from "./kit.ts";`;

/** An item is a declaration. It may use a value and a view that come before it, which are in its file or an earlier one. */
export function appFrom(random) {
  const app = {
    items: [],
    sheets: [],
    count: 0,
    ways: Array.from({ length: FILES + 1 }, () => wayFrom(random)),
  };
  for (let left = random.between(5, 9); left--;) EDITS.add(app, random);
  EDITS.sheets(app, random);
  return app;
}

const wayFrom = (random) => random.pick(["named", "named", "barrel", "namespace"]);
const kindFrom = ({ isView }, random) => random.pick(Object.keys(isView ? VIEWS : VALUES));
const sorted = ({ items }) => items.toSorted((a, b) => a.file - b.file);

function rewire(app, item, random) {
  const earlier = sorted(app).slice(0, sorted(app).indexOf(item));
  const pick = (isView) => random.pick([undefined, ...earlier.filter((each) => each.isView === isView)]);
  Object.assign(item, { value: pick(false), child: item.isView && pick(true) });
}

/** Each changes the app in place. */
export const EDITS = {
  text: (app, random) => (random.pick(app.items).text += random.pick(["x", ",", " y"])),
  rewire: (app, random) => rewire(app, random.pick(app.items), random),
  kind: (app, random, item = random.pick(app.items)) => (item.kind = kindFrom(item, random)),
  imports: (app, random) => (app.ways[random.between(0, FILES)] = wayFrom(random)),
  lazy: (app) => (app.isLazy = !app.isLazy),
  /** An import that nothing needs, of a later file. */
  cycle: (app, random) => (app.cycle = random.chance(0.7) && [random.between(0, 1), random.between(2, 3)]),
  comment: (app, random) => (random.pick(app.items).comment += "// More.\n"),
  move: (app, random) => (random.pick(app.items).file = random.between(0, FILES - 1)),
  remove: (app, random) =>
    app.items.length > 3 && app.items.splice(random.between(0, app.items.length - 1), 1),
  add(app, random) {
    const [isView, id] = [random.chance(0.5), app.count++];
    const item = {
      isView,
      name: (isView ? "View" : "value") + id,
      text: `t${id}`,
      comment: "",
      file: random.between(0, FILES - 1),
    };
    app.items.push(Object.assign(item, { kind: kindFrom(item, random) }));
    rewire(app, item, random);
  },
  sheets(app, random) {
    const name = random.pick(SHEETS);
    const others = app.sheets.filter((each) => each.name !== name);
    app.sheets = random.chance(0.25)
      ? others
      : others.toSpliced(random.between(0, 2), 0, { name, file: random.between(0, FILES) });
  },
};

export function filesOf(app) {
  const items = sorted(app);
  const moduleOf = (file, write) => {
    const imports = new Set();
    const read = (item, user) => {
      // An edit may have removed it, or put it after its user.
      if (!items.includes(item) || (user && items.indexOf(item) > items.indexOf(user))) return '""';
      const way = item.file === file ? "own" : app.ways[file];
      const from = `"./${way === "barrel" ? "barrel" : "file"}${item.file}.tsx"`;
      if (way !== "own")
        imports.add(
          `import ${way === "namespace" ? `* as all${item.file}` : `{ ${item.name} }`} from ${from};`,
        );
      return (item.isView ? VIEWS : VALUES)[item.kind][1](
        way === "namespace" ? `all${item.file}.${item.name}` : item.name,
      );
    };
    const body = write(read);
    const sheets = app.sheets
      .filter((each) => each.file === file)
      .map(({ name }) => `import "./${name}.css";`);
    const cycle = app.cycle?.[0] === file ? [`import * as unused from "./file${app.cycle[1]}.tsx";`] : [];
    return [HEAD, ...imports, ...cycle, ...sheets, body].join("\n");
  };
  const codeOf = (item, read) =>
    item.comment +
    (item.isView ? VIEWS : VALUES)[item.kind][0](
      item.name,
      `"${item.text}" + ${read(item.value, item)}`,
      read(item.child, item),
    );

  const files = {
    "src/kit.ts": KIT,
    "src/page.tsx": moduleOf(
      FILES,
      (read) =>
        `export default () => <main>{registry.join()}${items.map((item) => `<div>{${read(item)}}</div>`).join("")}</main>;`,
    ),
    "src/app.ts": app.isLazy
      ? `import { h } from "preact"; import { lazy, Suspense } from "preact/compat"; const Page = lazy(() => import("./page.tsx"));
        export const App = () => h(Suspense, null, h(Page));`
      : `import { h } from "preact"; import Page from "./page.tsx"; export const App = () => h(Page);`,
  };
  for (const [order, name] of SHEETS.entries())
    files[`src/${name}.css`] = `main { order: ${order + 1}; --${name}: 1 }`;
  for (let file = 0; file < FILES; file++) {
    files[`src/barrel${file}.tsx`] = `export * from "./file${file}.tsx";`;
    files[`src/file${file}.tsx`] = moduleOf(file, (read) =>
      items.flatMap((item) => (item.file === file ? codeOf(item, read) : [])).join("\n"),
    );
  }
  return files;
}

// Templates against TSX, on React libraries through the alias: on their own source, and on uses of them.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { parseSync, Visitor } from "oxc-parser";
import { applyEdits } from "../../scripts/base/text.ts";
import { differs, verdictsOn } from "../../scripts/testing/jsx-verdicts.ts";
import { project } from "../../scripts/testing/scratch.ts";
import { install } from "./npm.ts";

const PACKAGES = `preact@11.3.0 htm@3.1.1 radix-ui@1.9.1 @headlessui/react@2.2.10 @mui/material@9.6.0
  @tanstack/react-query@5.108.9`.split(/\s+/);
const alias = { react: "preact/compat", "react-dom": "preact/compat" };
/** What a user of plain tsc writes for the alias. */
const paths = {
  react: ["../node_modules/preact/compat/"],
  "react/jsx-runtime": ["../node_modules/preact/jsx-runtime/"],
  "react-dom": ["../node_modules/preact/compat/"],
};

const USES = `import { Listbox, Menu, MenuButton, MenuItem, MenuItems } from "@headlessui/react";
import Autocomplete from "@mui/material/Autocomplete";
import Box from "@mui/material/Box";
import Button from "@mui/material/Button";
import TextField from "@mui/material/TextField";
import Typography from "@mui/material/Typography";
import { QueryClient, QueryClientProvider } from "@tanstack/react-query";
import { Dialog, Tabs } from "radix-ui";
const Link = (props: { to: string; children?: unknown }) => props.to;
const people = [{ name: "a" }];
<MenuButton>Open</MenuButton>;
<MenuButton as="a" href="/">Open</MenuButton>;
<MenuButton as={Link} to="/">Open</MenuButton>;
<Menu as="div"><MenuItems anchor="bottom end"><MenuItem>{({ focus }) => <b>{focus}</b>}</MenuItem></MenuItems></Menu>;
<Listbox value={people[0]} onChange={(person) => person.name} />;
<Listbox value={people[0]} onChange={(person) => person.age} />;
<MenuItems anchor="sideways" />;
<Button variant="contained" onClick={(event) => event.currentTarget.form}>Go</Button>;
<Button variant="loud">Go</Button>;
<Button component={Link}>Go</Button>;
<Button href="/" size="small">Go</Button>;
<Button component={Link} to="/">Go</Button>;
<Box component="img" src="a.png" alt="" sx={{ p: 2 }} />;
<Typography variant="h1" component="h2">Title</Typography>;
<TextField variant="filled" label="Name" />;
<Autocomplete options={people} getOptionLabel={(person) => person.name} renderInput={() => <TextField />} />;
<QueryClientProvider client={new QueryClient()}><p /></QueryClientProvider>;
<Dialog.Root open onOpenChange={(open) => open.valueOf()}><Dialog.Trigger asChild><button /></Dialog.Trigger></Dialog.Root>;
<QueryClientProvider />;
<Dialog.Root open="yes" />;
<Tabs.Root orientation="vertical"><Tabs.Trigger value="a">A</Tabs.Trigger></Tabs.Root>;
`;

/** A prop is misspelt, given a wrong value, or left out. */
const SLIPS = [(name) => `${name}z`, (name) => `${name}={Symbol()}`, () => ""];

/** The module as it is, and with each slip in every third of its attributes. */
function withSlips(name, tsx) {
  const attributes = [];
  new Visitor({ JSXAttribute: (node) => attributes.push(node) }).visit(parseSync("a.tsx", tsx).program);
  const plain = attributes.filter(({ start, end }) => !/[<\n]/.test(tsx.slice(start, end)));
  const slipped = SLIPS.map((slip, turn) => {
    const edits = plain.filter((_, index) => index % 3 === turn);
    return applyEdits(
      tsx,
      edits.map(({ start, end, name }) => ({ start, end, text: slip(name.name) })),
    );
  });
  return [...new Set([tsx, ...slipped])].map((each, index) => [`${name}-${index}`, each]);
}

/** Radix ships its TSX inside its source maps. */
function radixSources(root) {
  const folder = path.join(root, "node_modules/@radix-ui");
  return fs.readdirSync(folder).flatMap((name) => {
    const file = path.join(folder, name, "dist/index.mjs.map");
    const { sources = [], sourcesContent } = fs.existsSync(file)
      ? JSON.parse(fs.readFileSync(file, "utf8"))
      : {};
    return sources.flatMap((source, index) =>
      source.endsWith(".tsx") ? [[`${name}-${index}`, sourcesContent[index].replace(/@ts-\w+/g, "")]] : [],
    );
  });
}

it("templates get the verdicts of TSX on real libraries", async (t) => {
  const root = project({ "package.json": { type: "module", bivy: { alias } } });
  await install(root, "--legacy-peer-deps", ...PACKAGES);
  const modules = [["uses", USES], ...radixSources(root).flatMap(([name, tsx]) => withSlips(name, tsx))];
  const verdicts = await verdictsOn(root, Object.fromEntries(modules), { paths });

  const distinct = new Map(verdicts.map((each) => [each.snippet, each]));
  const right = [...distinct.values()].filter(({ tsx }) => tsx.length === 0).length;
  t.diagnostic(
    `${distinct.size} snippets, ${right} of them right; ${[...distinct.values()].filter(differs).length} differ`,
  );
  assert.ok(right > 200 && distinct.size - right > 200);
  assert.deepEqual(verdicts.filter(differs), []);
});

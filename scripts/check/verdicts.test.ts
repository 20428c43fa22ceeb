// e2e/packages/verdicts.test.ts does the same with real libraries and their own source.
import assert from "node:assert/strict";
import { test } from "node:test";
import { differs, verdictsOn } from "../testing/jsx-verdicts.ts";
import { HOME, project, read } from "../testing/scratch.ts";

const COMPONENTS =
  `Greeting Bare Optional Card Label Pair Mouse Field Sized Shape Typed Theme Theme.Consumer WithDefaults
  Either List List<string> Each Action Counter OwnConstructor Select Chosen`.split(/\s+/);
const ELEMENTS = ["div", "input", "button", "a", "svg", "star-rating", "dvi"];
const PROPS = [
  "",
  'name="a"',
  "name={1}",
  'name="a" age={3} key="k" data-other="x"',
  '{...{ name: "a" }} loud',
  'size="s"',
  'width="3px"',
  'kind="circle" radius={1}',
  'kind="circle" side={1}',
  "count={1}",
  "start={1} ref={createRef()}",
  "b={1}",
  'value="dark"',
  "value={1} onPick={(value) => value.toFixed()}",
  "items={[1]} show={(item) => item.toFixed()}",
  'items={["a"]} show={(item) => <b>{item.toFixed()}</b>}',
  "of={[1]}",
  'href="/"',
  "stars={1}",
  "onClick={(event) => event.clientX}",
  "onKeyDown={(event) => event.clientX}",
  'class="a" style={{ color: "red" }}',
];
const CHILDREN = [
  "text",
  "<i /><b />",
  "{(value: number) => value}",
  "{[1].map((id) => <Typed count={id} />)}",
];

test("templates get the verdicts that the same markup gets as TSX", async () => {
  const close = (tag) => `</${tag.replace(/<.*/, "")}>`;
  const snippets = [...COMPONENTS, ...ELEMENTS].flatMap((tag) => [
    ...PROPS.map((props) => `<${tag} ${props} />`),
    ...["", "of={[1]}"].flatMap((props) => CHILDREN.map((child) => `<${tag} ${props}>${child}${close(tag)}`)),
  ]);
  const parts = read(HOME, "scripts/check/fixtures/parts.txt").replace(
    /^(import (htm|\{ html)|export.*htm\b).*\n/gm,
    "",
  );
  const main = `${parts.replace(/html`.*`/, "props.name")}
    import { createRef } from "preact";
    declare const Chosen: typeof Counter | typeof Typed;
    ${snippets.join(";\n")};`;

  const verdicts = await verdictsOn(project({}, ["preact", "htm"]), { main });
  assert.equal(verdicts.length, snippets.length);
  const right = verdicts.filter(({ tsx }) => tsx.length === 0).length;
  assert.ok(right > 50 && verdicts.length - right > 50, `${right} of ${verdicts.length} are right`);
  // As the manual says, a void tag must close itself.
  const isDocumented = ({ snippet }) => snippet.endsWith("</input>");
  assert.deepEqual(
    verdicts.filter((each) => differs(each) && !isDocumented(each)),
    [],
  );
});

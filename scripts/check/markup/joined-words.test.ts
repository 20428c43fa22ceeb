import assert from "node:assert/strict";
import { it } from "node:test";
import { bivy, project } from "../../testing/scratch.ts";

/** In each template, ⏎ is a line break that joins two words, and ↵ is one that does no harm. */
const TEMPLATES = [
  "<p>and the ${item}⏎must be back by⏎${item}.</p>",
  "<p>on loan to⏎<strong>${item}</strong>⏎and <b>more⏎</b>than that</p>",
  "<p>See:⏎<a href=${item}>↵the list↵</a>↵.</p>",
  "<p>Read <b>this</b>⏎<i>now</i></p>",
  "<p>Go to⏎<${Link} href=${item}>the top<//></p>",
  "<h1>${item}⏎${item}</h1>",
  '<p>It is⏎${many ? "on" : "off"}</p>',
  "<p>one↵two</p>",
  '<p>the ${item}${" "}↵must, and${""}↵${item}</p>',
  '<p>item↵${many ? "s" : ""} (↵${item}↵)</p>',
  "<div>↵${item}↵${item}↵<span>a</span>↵<span>b</span>↵</div>",
  "<label>Name↵<input />↵</label>",
  "<div>Title↵<p>text</p>↵<${Link}>more<//>↵Text↵${many && html`<hr />`}↵Text↵${[item].map(String)}</div>",
  '<button><i class="icon"></i>↵Save</button>',
  "<p>これは↵${item}↵です</p>",
];

it("typecheck warns of each line break that joins two words, and passes", async () => {
  const source = [
    'import { html } from "htm/preact";',
    "declare const item: string, many: boolean, Link: (props: any) => null;",
    ...TEMPLATES.map((template) => `html\`${template}\`;`),
  ]
    .join("\n")
    .replace(/[⏎↵]/g, "$&\n  ");
  const root = project(
    {
      "tsconfig.json": { compilerOptions: { module: "preserve", skipLibCheck: true }, include: ["src"] },
      "src/main.ts": source.replace(/[⏎↵]/g, ""),
    },
    ["htm", "preact", "typescript"],
  );
  const warnings = (await bivy(root, "typecheck")).matchAll(
    /^Warning: src\/main\.ts:(\d+): htm drops this line break/gm,
  );
  const lines = source.split("\n");
  assert.deepEqual(
    [...warnings].map(([, line]) => lines[line - 1]),
    lines.filter((line) => line.endsWith("⏎")),
  );
});

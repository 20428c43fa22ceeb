// Saves that hold a mistake, and those that cannot be swapped in.
import assert from "node:assert/strict";
import { it } from "node:test";
import { pageWith, write } from "../../scripts/testing/scratch.ts";
import { shows } from "../support/browser.ts";
import { counter, editing, MAIN, PREACT } from "../support/editing.ts";

const FILES = {
  "src/word.ts": `export const word = "one";`,
  "src/app.ts": `${PREACT} import { word } from "./word.ts";\n${counter("Clicks")}
    const Word = () => html\`<p>\${word}</p>\`;
    export const App = () => html\`<\${Word} /><\${Clicks} />\`;`,
};

it("shows each kind of mistake, and goes on with the state after its correction", async (t) => {
  const { page, edit, hasNotReloaded, hasNoOverlay } = await editing(t, FILES);
  await page.click("#clicks");
  const mistakes = [
    ["src/app.ts", "const Word =", "const Word = =", "Syntax error at src/app.ts:6"],
    ["src/app.ts", "./word.ts", "./ward.ts", "./ward.ts"],
    ["src/app.ts", "${word}", "${ward}", "ward is not defined"],
    ["src/app.ts", "{ word }", "{ word, absent }", "absent"],
    ["src/app.ts", "const Word =", "let twice; let twice; const Word =", "twice"],
    [
      "src/word.ts",
      "export const word",
      "const early = missing(); export const word",
      "missing is not defined",
    ],
    ["src/word.ts", "const word", "const ward", "word"],
  ];
  let word = "one";
  for (const [index, [file, right, wrong, message]] of mistakes.entries()) {
    edit(file, right, wrong);
    await page.waitForSelector("#bivy-error");
    await shows(page, message);
    edit(file, wrong, right);
    await hasNoOverlay();
    edit("src/word.ts", word, (word = `number ${index}`));
    await shows(page, `${word}\n\nClicks 1`);
  }
  await hasNotReloaded();
});

it("applies the sound saves that came while another file was broken", async (t) => {
  const { page, edit, hasNotReloaded } = await editing(t, FILES);
  await page.click("#clicks");
  edit("src/word.ts", `"one";`, `"one"; const early = missing();`);
  edit("src/word.ts", "one", "two");
  await shows(page, "missing is not defined");
  edit("src/app.ts", ">Clicks $", ">Taps $");
  await new Promise((later) => setTimeout(later, 300));
  edit("src/word.ts", " const early = missing();", "");
  await shows(page, "two\n\nTaps 1");
  await hasNotReloaded();
});

it("keeps a mistake in a save from an error boundary, and leaves it the app's own errors", async (t) => {
  const { page, edit, hasNotReloaded } = await editing(t, {
    "src/app.ts": `${PREACT} import { useErrorBoundary } from "preact/hooks";
      ${counter("Clicks").replace("return", 'if (count > 1) throw new Error("too many"); return')}
      export function App() {
        const [error] = useErrorBoundary();
        return error ? html\`<p>Caught \${error.message}</p>\` : html\`<\${Clicks} />\`;
      }`,
  });
  await page.click("#clicks");
  edit("src/app.ts", ">Clicks $", ">${oops} $");
  await shows(page, "oops is not defined");
  edit("src/app.ts", "${oops}", "Taps");
  await shows(page, "Taps 1");
  await page.click("#clicks");
  await shows(page, "Caught too many");
  await hasNotReloaded();
});

it("starts over after a mistake that kept the page from starting", async (t) => {
  const broken = FILES["src/app.ts"].replace("${word}", "${ward}");
  const { page, edit, reloadsBecause } = await editing(t, { ...FILES, "src/app.ts": broken });
  await shows(page, "ward is not defined");
  edit("src/app.ts", "${ward}", "${word}");
  await reloadsBecause(/Reloading: an error had stopped the page/);
  await shows(page, "one\n\nClicks 0");
});

it("reloads for what runs only once, and says why", async (t) => {
  const { root, page, edit, reloadsBecause } = await editing(t, {
    ...FILES,
    "index.html": pageWith(`<script type="text/typescript" src="src/main.ts"></script>
      <script type="module">import { mark } from "./src/shared.ts"; document.title = mark;</script>`),
    "src/data.json": "1",
    "src/text.css": "p {}",
    "src/shared.ts": `export const mark = "a"; export const language = "en";`,
    "src/sum.worker.ts": `import { word } from "./word.ts"; postMessage(word);`,
    "src/main.ts": `${MAIN}
      import { language } from "./shared.ts"; import data from "./data.json" with { type: "json" }; import css from "./text.css";
      document.documentElement.lang = language;
      new Worker(new URL("./sum.worker.ts", import.meta.url), { type: "module" }).onmessage = ({ data }) => document.body.append("worker " + data);`,
  });
  await shows(page, "worker one");
  edit("src/word.ts", "one", "two");
  await reloadsBecause(
    /Reloading: src\/sum\.worker\.ts:1 runs once as the page starts, and the change reaches it/,
  );
  await shows(page, "worker two");
  edit("src/shared.ts", '"en"', '"fr"');
  await reloadsBecause(/Reloading: src\/main\.ts:4 runs once/);
  edit("src/shared.ts", '"a"', '"b"');
  await reloadsBecause(/Reloading: index\.html has an inline script/);
  assert.deepEqual(await page.evaluate(() => [document.title, document.documentElement.lang]), ["b", "fr"]);
  edit("src/app.ts", "const Word", "setInterval(() => {}, 1000); const Word");
  await reloadsBecause(/Reloading: src\/app\.ts has changed what it does as the page starts/);
  write(root, { "src/data.json": "2" });
  await reloadsBecause(/Reloading: src\/data\.json has changed/);
  write(root, { "src/text.css": "b {}" });
  await reloadsBecause(/Reloading: src\/text\.css has changed/);
  edit("index.html", "<body>", "<body>Edited");
  await reloadsBecause(/Reloading: index\.html has changed/);
  await shows(page, "Edited");
});

// bivy migrate as a command. The projects list Bivy already, so npm is not needed.
import assert from "node:assert/strict";
import { it } from "node:test";
import { commitAll, git } from "../scripts/testing/repositories.ts";
import {
  bivy,
  bivyFails,
  HOME,
  link,
  pageWith,
  project,
  snapshot,
  WAYS,
  write,
} from "../scripts/testing/scratch.ts";
import { open, resultOf } from "./support/browser.ts";

const APP = {
  ".gitignore": "node_modules\nvendor\ndist\n",
  "package.json": { devDependencies: { bivy: `file:${HOME}` } },
  "vite.config.js": 'export default { resolve: { alias: { "@": "/src" } } };',
  ".env": "VITE_NAME=shop",
  "index.html": pageWith('<script type="module" src="/src/main.ts"></script>'),
  "public/hello.txt": "hello",
  "src/main.ts": `import { Shape } from "@/shape";
import "@/blue.css";
import { title } from "./about.json";
import note from "./note.txt?raw";
import css from "./red.css?inline";
import Job from "./job?worker";
const pages = import.meta.glob("./pages/*.ts", { eager: true, import: "name" });
const language = "en";
const words = await import(\`./words/\${language}.json\`);
const job = await new Promise((done) => (new Job().onmessage = ({ data }) => done(data)));
const hello = await (await fetch("/hello.txt")).text();
const { color } = getComputedStyle(document.body);
window.result = [new Shape().name, title, note, css.includes("red"), color, job, pages, words.yes, hello, import.meta.env.VITE_NAME];`,
  "src/shape.ts": 'import { Square } from "./square";\nexport class Shape { name = "shape"; inner?: Square }',
  "src/square.ts": 'import { Shape } from "./shape";\nexport class Square extends Shape {}',
  "src/about.json": { title: "about" },
  "src/note.txt": "note",
  "src/blue.css": "html { color: blue }",
  "src/red.css": "body { color: red }",
  "src/job.ts": 'import { name } from "@/pages/a";\npostMessage(name as string);',
  "src/pages/a.ts": 'export const name = "a";',
  "src/words/en.json": { yes: "yes" },
};

async function committed(files) {
  const root = project(files);
  link(HOME, `${root}/node_modules/bivy`);
  await git(root, "init", "-q");
  await commitAll(root);
  return root;
}

it("leaves an app that runs the same in every way, and then has nothing to change", async (t) => {
  const root = await committed(APP);
  assert.match(await bivyFails(root, "copy-deps"), /bivy migrate/);
  assert.match(
    await bivy(root, "migrate", "--dry-run"),
    /would:[^]*remove vite\.config\.js[^]*\.env:1 lies in/,
  );
  assert.equal(await git(root, "status", "--porcelain"), "");
  await bivy(root, "migrate");
  assert.match(await bivy(root, "migrate"), /^There is nothing to change/);
  for (const serve of Object.values(WAYS)) {
    const site = await serve(root, { base: "/" });
    t.after(site.close);
    const expected = [
      "shape",
      "about",
      "note",
      true,
      "rgb(0, 0, 255)",
      "a",
      { "./pages/a.ts": "a" },
      "yes",
      "hello",
      "shop",
    ];
    assert.deepEqual(await resultOf(await open(t, site.url)), expected);
  }
});

it("changes nothing while work is uncommitted, or if npm fails", async () => {
  const devDependencies = { bivy: `file:${HOME}`, vite: "8", absent: "file:absent.tgz" };
  const root = await committed({ ...APP, "package.json": { devDependencies }, ".npmrc": "offline=true" });
  const before = snapshot(`${root}/src`);
  assert.match(await bivyFails(write(root, { "new.txt": "" }), "migrate"), /not committed[^]*new\.txt/);
  await commitAll(root);
  assert.match(
    await bivyFails(root, "migrate"),
    /npm could not install the packages, so nothing was changed/,
  );
  assert.deepEqual([await git(root, "status", "--porcelain"), snapshot(`${root}/src`)], ["", before]);
});

// Two branches that both change the generated block, merged by git itself.
import assert from "node:assert/strict";
import { it } from "node:test";
import { commitAll, git } from "../scripts/testing/repositories.ts";
import { bivy, bivyFails, project, read, run, write } from "../scripts/testing/scratch.ts";

const mapOf = (root) =>
  JSON.parse(/type="importmap"[^>]*>([^]*?)<\/script>/.exec(read(root, "index.html"))[1]).imports;

/** Each branch imports a module of its own through "imports", and adds an entry by hand. */
async function conflicted({ style = "merge", ownKey = (side) => side } = {}) {
  const root = project({
    "package.json": { type: "module", imports: { "#src/*": "./src/*" } },
    ".gitignore": "vendor/",
    "src/main.ts": `import "#src/one.ts";\nimport "#src/two.ts";`,
    "src/one.ts": "",
    "src/two.ts": "",
  });
  await bivy(root, "copy-deps");
  await commitAll(root);
  await git(root, "branch", "start");
  for (const side of ["one", "two"]) {
    await git(root, "checkout", "--quiet", "-b", side, "start");
    const entry = `"imports": {\n"zz-${ownKey(side)}": "https://example.com/${side}.js",`;
    write(root, {
      [`src/${side}.ts`]: `import "#src/new-${side}.ts";`,
      [`src/new-${side}.ts`]: "",
      "index.html": read(root, "index.html").replace('"imports": {', entry),
    });
    await bivy(root, "copy-deps");
    await commitAll(root);
  }
  const settings = ["user.name=Test", "user.email=test@example.com", `merge.conflictStyle=${style}`];
  await run(root, "git", [...settings.flatMap((each) => ["-c", each]), "merge", "one"]);
  assert.match(read(root, "index.html"), /^=======$/m);
  return root;
}

async function assertSettled(root) {
  await bivy(root, "copy-deps");
  assert.doesNotMatch(read(root, "index.html"), /^[<=>|]{7}/m);
  const own = ["new-one", "new-two", "one", "two"].map((name) => `#src/${name}.ts`);
  assert.deepEqual(Object.keys(mapOf(root)), [...own, "zz-one", "zz-two"]);
  // What was generated must not pass for hand-written from now on.
  await bivy(write(root, { "src/main.ts": "" }), "copy-deps");
  assert.deepEqual(Object.keys(mapOf(root)), ["zz-one", "zz-two"]);
}

for (const style of ["merge", "diff3"])
  it(`settles a conflict in the ${style} style, and keeps both sides' own entries`, async () =>
    assertSettled(await conflicted({ style })));

it("mends a block in which an editor has kept both sides", async () => {
  const root = await conflicted();
  await assertSettled(write(root, { "index.html": read(root, "index.html").replace(/^[<=>]{7}.*\n/gm, "") }));
});

it("asks about an own entry that the sides disagree on, and leaves the page alone", async () => {
  const root = await conflicted({ ownKey: () => "both" });
  const before = read(root, "index.html");
  assert.match(await bivyFails(root, "copy-deps"), /map "zz-both" to \S+two.js and to \S+one.js/);
  assert.equal(read(root, "index.html"), before);
});

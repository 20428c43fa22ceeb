// Generated apps and edits: after each save, the open page must behave as a new one does.
import assert from "node:assert/strict";
import { it } from "node:test";
import { project, startServer, write } from "../../scripts/testing/scratch.ts";
import { randomFrom, seeds } from "../parity/random.ts";
import { eventually, newPage } from "../support/browser.ts";
import { appFrom, EDITS, filesOf } from "./generate.ts";

const SAVES = 12;

const MAIN = `import { h, render } from "preact"; import { App } from "./app.ts"; import { Mark } from "./mark.ts";
render([h(Mark), h(App)], document.body);`;

/** It changes with each save, and so shows that a page has taken that in. */
const mark = (save) => ({
  "src/mark.ts": `import { h } from "preact"; export const Mark = () => h("h1", null, "${save}");`,
});

/** Runs in a page: what it shows, how it is styled, and who answers to a click and an event. */
function behaviour() {
  if (document.querySelector("#bivy-error")) return "an error";
  const main = document.querySelector("main");
  if (!main) return;
  window.heard = [];
  for (const link of main.querySelectorAll("a")) link.click();
  dispatchEvent(new Event("ping"));
  const styles = ["order", "--a", "--b", "--c"].map((name) => getComputedStyle(main).getPropertyValue(name));
  return {
    save: document.querySelector("h1").textContent,
    markup: main.innerHTML,
    heard: window.heard.sort(),
    styles,
  };
}

for (const seed of seeds(2)) {
  it(`leaves no stale page in app ${seed}`, async (t) => {
    const random = randomFrom(seed);
    const app = appFrom(random);
    let files = filesOf(app);
    const root = project({ ...files, ...mark(0), "src/main.ts": MAIN }, ["preact", "htm"]);
    const server = await startServer(root, "serve", "--no-typecheck");
    t.after(server.close);
    const [page, fresh] = [await newPage(t), await newPage(t)];
    const settled = (tab) =>
      eventually(async () => (await tab.evaluate(behaviour)) ?? assert.fail(`No page. ${tab.errors}`));
    await page.goto(server.url);
    await settled(page);

    let swaps = 0;
    for (let save = 1; save <= SAVES; save++) {
      const edit = random.chance(0.4) ? "text" : random.pick(Object.keys(EDITS));
      EDITS[edit](app, random);
      const old = files;
      files = filesOf(app);
      const changed = Object.entries(files).filter(([name, text]) => text !== old[name]);
      await page.evaluate(() => (window.isSamePage = true));
      write(root, { ...Object.fromEntries(changed), ...mark(save) });

      await fresh.goto(server.url);
      const diff = changed.map(([name, text]) => `--- ${name}\n${old[name]}\n+++\n${text}`).join("\n");
      await eventually(async () => {
        const [got, wanted] = [await page.evaluate(behaviour), await settled(fresh)];
        const story = JSON.stringify({ save, edit, got, wanted, errors: page.errors.slice(-2) }, null, 1);
        assert.deepEqual(got, wanted, `${story}\n${diff}\n${server.child.output}`);
        assert.ok(wanted === "an error" || wanted.save === `${save}`, story);
      }, 10_000);
      if (await page.evaluate(() => window.isSamePage).catch(() => false)) swaps++;
      await fresh.goto("about:blank");
    }
    t.diagnostic(`${swaps} of ${SAVES} saves were swapped in`);
  });
}

// A fragment beside libraries that change the page without loading it.
import assert from "node:assert/strict";
import { it } from "node:test";
import { bivy, emptyFolder, link, read, write } from "../../scripts/testing/scratch.ts";
import { install } from "../packages/npm.ts";
import { eventually, open, shows } from "../support/browser.ts";
import { recipe, startFramework } from "./frameworks.ts";

const LIBRARIES = { "@hotwired/turbo": "8.0.23", "htmx.org": "4.0.1" };
const store = write(emptyFolder(), { "package.json": {} });
const OTHERS = ["htmx2@npm:htmx.org@2.0.11", "idiomorph@0.8.0", "@hotwired/stimulus@3.2.2"];
await install(store, ...Object.entries(LIBRARIES).map((each) => each.join("@")), ...OTHERS);

for (const library of Object.keys(LIBRARIES)) {
  for (const command of ["copy-deps", "build"]) {
    it(`${library}, after ${command}: islands wake on each page, and modules run once`, async (t) => {
      const root = recipe("PHP");
      link(`${store}/node_modules/${library}`, `${root}/node_modules/${library}`);
      const main = `${read(root, "public/js/main.ts")}import "${library}"; window.runs = (window.runs ?? 0) + 1;`;
      const body = `<p>At <?= $_SERVER["REQUEST_URI"] ?></p><a href="/orders/42/" hx-boost="true">Next</a></body>`;
      write(root, {
        "public/js/main.ts": main,
        "public/index.php": read(root, "public/index.php").replace("</body>", body),
      });
      await bivy(root, command);
      const page = await open(t, await startFramework(t, "PHP", root));
      await shows(page, "Wait 5m");
      await page.evaluate(() => (window.isFirst = true));
      await page.click("a");
      await shows(page, "At /orders/42/");
      await shows(page, "Wait 5m");
      await page.click("button");
      await shows(page, "Wait 6m");
      assert.deepEqual(await page.evaluate(() => [window.isFirst, window.runs]), [true, 1]);
      assert.deepEqual(page.errors, []);
      if (library === "htmx.org") return;

      write(root, { "public/js/main.ts": `${main} import "ms";` });
      await bivy(root, command);
      await page.click("a");
      await eventually(async () =>
        assert.deepEqual(await page.evaluate(() => [!window.isFirst, window.runs]), [true, 1]),
      );
    });
  }
}

const MORPHS = {
  Turbo: [["@hotwired/turbo/dist/turbo.es2017-umd.js"], ""],
  "htmx 4": [["htmx.org/dist/htmx.js"], 'hx-post="/" hx-target="main" hx-select="main" hx-swap="outerMorph"'],
  "idiomorph under htmx 2": [
    ["htmx2/dist/htmx.js", "idiomorph/dist/idiomorph-ext.js"],
    'hx-ext="morph" hx-post="/" hx-target="main" hx-select="main" hx-swap="morph"',
  ],
};

for (const [name, [scripts, attributes]] of Object.entries(MORPHS)) {
  it(`${name}: an island lives through a morph, with its state and the server's new props`, async (t) => {
    const root = write(recipe("PHP"), {
      "public/library.js": scripts.map((file) => read(store, `node_modules/${file}`)).join(";\n"),
      "public/js/timer.ts": `import { html } from "htm/preact"; import { useState } from "preact/hooks";
        export default function Timer({ label, round }) {
          const [clicks, setClicks] = useState(0);
          return html\`<button id=\${label} class="n\${clicks}" onClick=\${() => setClicks(clicks + 1)}>\${label} \${round}/\${clicks}</button>\`;
        }`,
      "public/index.php": `<?php $round = (int) ($_COOKIE["round"] ?? 0);
        if ($_SERVER["REQUEST_METHOD"] == "POST") { setcookie("round", $round + 1); header("Location: /", true, 303); exit; }
        $props = fn($label) => '<script type="application/json">' . json_encode(compact("label") + ["round" => $round]) . "</script>";
        ?><!doctype html><head><meta name="turbo-refresh-method" content="morph"><script src="/library.js"></script>
        <?php readfile("../templates/bivy.html"); ?></head><body><main>
          <div data-island="timer"><?= $props("empty") ?></div>
          <div data-island="timer"><?= $props("filled") ?> <button id="filled" class="n0">filled <?= $round ?>/0</button></div>
          <section <?= $round ? "" : 'data-island="timer"' ?>><?= $round ? "<button>Plain now</button>" : $props("leaving") ?></section>
          <aside <?= $round ? 'data-island="timer"' : "" ?>><?= $round ? $props("coming") : "Plain" ?></aside>
          <form method="post" action="/" ${attributes}></form>
        </main></body>`,
    });
    await bivy(root, "copy-deps");
    const page = await open(t, await startFramework(t, "PHP", root));
    await shows(page, "leaving 0/0");
    for (const round of [1, 2]) {
      for (const label of ["filled", "empty"]) await page.click(`#${label}`);
      await page.evaluate(() => document.forms[0].requestSubmit());
      for (const text of [
        `empty ${round}/${round}`,
        `filled ${round}/${round}`,
        `coming ${round}/0`,
        "Plain now",
      ])
        await shows(page, text);
      const seen = await page.$$eval("div button", (all) =>
        all.map((each) => [each.className, each === document.activeElement]),
      );
      assert.deepEqual(seen, [
        [`n${round}`, true],
        [`n${round}`, false],
      ]);
    }
    assert.deepEqual(page.errors, []);
  });
}

it("Rails keeps its own Turbo and Stimulus", async (t) => {
  const root = write(recipe("Rails"), {
    "public/turbo.js": read(store, "node_modules/@hotwired/turbo/dist/turbo.es2017-esm.js"),
    "public/stimulus.js": read(store, "node_modules/@hotwired/stimulus/dist/stimulus.js"),
    "public/application.js": `import "turbo"; import { Application, Controller } from "stimulus";
      Application.start().register("hello", class extends Controller { connect() { this.element.append("Hello ", location.pathname); } });`,
    "app/views/pages/show.html.erb": `<p data-controller="hello"></p><a href="/next">Next</a>`,
  });
  const origin = await startFramework(t, "Rails", root);
  for (const command of ["copy-deps", "build"]) {
    await bivy(root, command);
    const page = await open(t, origin);
    for (const text of ["Hello /", "Wait 5m"]) await shows(page, text);
    await page.evaluate(() => (window.isFirst = true));
    await page.click("a");
    for (const text of ["Hello /next", "Wait 5m"]) await shows(page, text);
    await page.click("button");
    await shows(page, "Wait 6m");
    assert.deepEqual([await page.evaluate(() => window.isFirst), page.errors], [true, []]);
  }
});

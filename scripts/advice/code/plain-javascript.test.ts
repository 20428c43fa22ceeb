import assert from "node:assert/strict";
import { it } from "node:test";
import { bivy, installed, pageWith, project } from "../../testing/scratch.ts";

it("warns of a package's file in new URL only where no loader runs the module", async () => {
  const outputWith = (type) =>
    bivy(
      project({
        "index.html": pageWith(`<script type="${type}" src="main.js"></script>`),
        "main.js": `fetch(new URL("pkg/a.wasm", import.meta.url));`,
        ...installed("pkg", { "a.wasm": "" }),
      }),
      "copy-deps",
    );
  assert.match(await outputWith("module"), /Write new URL\(import.meta.resolve\("pkg\/a.wasm"\)\)/);
  assert.doesNotMatch(await outputWith("text/typescript"), /Warning/);
});

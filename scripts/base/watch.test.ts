import assert from "node:assert/strict";
import { once } from "node:events";
import path from "node:path";
import { it } from "node:test";
import { emptyFolder, write } from "../testing/scratch.ts";
import { isFile } from "./files.ts";
import { relative } from "./paths.ts";
import { watchProject } from "./watch.ts";

it("watches only the files that people edit, and that are wanted", async (t) => {
  const edited = ["index.html", "src/main.ts", "src/vendor/lib@2/lib.js"];
  const others = [
    ".git/HEAD",
    "dist/index.html",
    "logs/today.txt",
    "node_modules/preact/index.js",
    "vendor/preact@11.0.0-0123abcd/preact.js",
  ];
  const root = write(emptyFolder(), Object.fromEntries([...edited, ...others].map((name) => [name, "1"])));
  const watcher = watchProject(root, (file) => file !== path.join(root, "logs"));
  t.after(() => watcher.close());
  await once(watcher, "ready");
  const watched = Object.entries(watcher.getWatched())
    .flatMap(([folder, names]) => names.map((name) => path.join(folder, name)))
    .filter(isFile);
  assert.deepEqual(watched.map((file) => relative(root, file)).sort(), edited);
});

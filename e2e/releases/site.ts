// A small site in which each kind of file gives its release's number.
import path from "node:path";
import { bivy, emptyFolder, installed, pageWith, read, write } from "../../scripts/testing/scratch.ts";
import { serveStatic } from "../../scripts/testing/static-server.ts";
import { eventually, resultOf } from "../support/browser.ts";

export const FRAGMENT = { fragments: { "head.html": ["public/look.css", "public/main.ts"] } };
export const PLAIN_FRAGMENT = { fragments: { "head.html": ["public/look.css", "public/main.js"] } };

const manifest = { type: "module" };
const PACKAGES = {
  ...installed(
    "@kit/words",
    {
      "index.js": "export const word1 = () => 1, word2 = () => 2, word3 = () => 3, token = {};",
      "inner.js": 'export const load = () => import("./index.js");',
    },
    manifest,
  ),
  ...installed("@kit/echo", { "index.js": 'export { token as echoed } from "@kit/words";' }, manifest),
};

/** The page sets `result` to a list that holds nothing but `n`, and `load()` gives `n` too. */
function filesOf(n, ending) {
  return {
    "public/look.css": `body { z-index: ${n} }`,
    "public/data.json": `${n}`,
    "public/plain.js": `export default ${n};`,
    [`public/lazy${ending}`]: `export default ${n};`,
    [`public/main${ending}`]: `import { echoed } from "@kit/echo";
      import { word${n}, token } from "@kit/words";
      import { load } from "@kit/words/inner.js";
      import data from "./data.json" with { type: "json" };
      import plain from "./plain.js";
      window.load = () => import("./lazy${ending}").then((module) => module.default, (error) => error.message);
      load().then((again) => {
        const isOne = echoed === token && again.token === token;
        window.result = isOne ? [${n}, word${n}(), data, plain, +getComputedStyle(document.body).zIndex] : "two instances";
      });`,
  };
}

export function site(command, settings = {}, ending = ".ts") {
  const root = write(emptyFolder(), PACKAGES);
  const type = ending === ".ts" ? "text/typescript" : "module";
  const links = '<link rel="icon" href="data:," /><link rel="stylesheet" href="look.css" />';
  if (!settings.fragments)
    write(root, {
      "public/index.html": pageWith(`<script type="${type}" src="main${ending}"></script>`, links),
    });
  const folder = path.join(root, command === "build" && !settings.fragments ? "dist" : "public");
  return {
    root,
    folder,
    /** `run` stands for another version of Bivy. */
    async release(n, files = {}, run = bivy) {
      const bivy = { webRoot: "public", trim: true, ...settings };
      await run(write(root, { "package.json": { bivy }, ...filesOf(n, ending), ...files }), command);
    },
    async serve(t, options) {
      const server = await serveStatic(folder, { base: "/", bySecond: true, ...options });
      t.after(server.close);
      return server;
    },
    /** What a server renders around the fragment. */
    rendered: () => ({
      status: 200,
      headers: { "content-type": "text/html", "cache-control": "no-store" },
      body: pageWith("", `<link rel="icon" href="data:," />${read(root, "head.html")}`),
    }),
  };
}

export const whole = (n) => [n, n, n, n, n];

/** Opens a URL as a returning visitor does: with the cache, and not by reloading. */
export async function visit(page, url) {
  await page.goto("about:blank");
  // The page may reload before it has loaded.
  await page.evaluate((url) => void setTimeout(() => location.assign(url)), url);
  await eventually(async () => {
    if (!page.url().startsWith("http")) throw new Error("The page has not opened.");
  });
  return resultOf(page);
}

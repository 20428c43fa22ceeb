import { installed } from "../../scripts/testing/scratch.ts";
import { single, when } from "./case.ts";

const says = (word) => `export default ${JSON.stringify(word)};`;

const SIXTY = Array.from({ length: 60 }, (_, at) => at);

export default [
  when(
    "a browser map that replaces a file of a folder which is left out",
    `import a from "absent-esm"; import b from "absent-cjs"; export default [a, b];`,
    ["web", "web"],
    installed(
      "absent-esm",
      { "index.js": `export { default } from "./server/index.js";`, "web.js": says("web") },
      { browser: { "./server/index.js": "./web.js" } },
    ),
    installed(
      "absent-cjs",
      { "index.js": `module.exports = require("./server/io");`, "web.js": `module.exports = "web";` },
      { browser: { "./server/io.js": "./web.js" } },
    ),
  ),
  when(
    "browser conditions, wildcards and #imports",
    `import a from "conditions"; import b from "conditions/deep/x/y"; export default [a, b];`,
    ["browser", "deep"],
    installed(
      "conditions",
      {
        "node.js": says("node"),
        "web.js": `export { default } from "#inner";`,
        "inner.js": says("browser"),
        "src/x/y.js": says("deep"),
      },
      {
        exports: { ".": { node: "./node.js", browser: "./web.js" }, "./deep/*": "./src/*.js" },
        imports: { "#inner": { browser: "./inner.js", default: "./node.js" } },
      },
    ),
  ),
  when(
    "a browser map",
    `import mapped from "mapped"; export default mapped;`,
    ["web", {}, {}],
    installed(
      "mapped",
      {
        "index.js": `module.exports = [require("./io"), require("fs"), require("./native.inspect")];`,
        "io.js": `module.exports = "node";`,
        "web.js": `module.exports = "web";`,
        "native.inspect.js": `throw 1;`,
      },
      { browser: { "./io.js": "./web.js", fs: false, "./native.inspect.js": false } },
    ),
  ),
  when(
    "no main, no extension, a folder",
    `import a from "bare"; import b from "bare/lib/b"; import c from "bare/lib"; export default [a, b, c];`,
    ["a", "b", "c"],
    installed("bare", { "bare.js": says("a"), "lib/b.js": says("b"), "lib/index.js": says("c") }),
  ),
  when(
    "subpaths share their state",
    `import { list } from "@scope/state"; import "@scope/state/add.mjs"; export default list;`,
    [1],
    installed("@scope/state", {
      "index.js": `export const list = [];`,
      "add.mjs": `import { list } from "@scope/state"; list.push(1);`,
    }),
  ),
  when(
    "two versions stay two",
    `import top from "versioned"; import nested from "holder"; import alias from "renamed"; export default [top, nested, alias];`,
    ["1", "2", "3"],
    single("versioned", says("1")),
    single("holder", `export { default } from "versioned";`),
    installed(
      "versioned",
      { "index.js": says("2") },
      { version: "2.0.0" },
      "node_modules/holder/node_modules/versioned",
    ),
    installed("versioned", { "index.js": says("3") }, { version: "3.0.0" }, "node_modules/renamed"),
  ),
  when(
    "a package's own lazy chunk",
    `import load from "chunks"; export default load("de");`,
    "Hallo",
    installed("chunks", {
      "index.js": "export default (name) => import(`./lang/${name}.js`).then((ns) => ns.default);",
      "lang/de.js": says("Hallo"),
    }),
  ),
  when(
    "a computed import of a package's files",
    "const name = 'fr'; export default import(`locales/of/${name}.js`).then((ns) => ns.default);",
    "Salut",
    installed("locales", {
      "of/fr.js": `module.exports = "Salut";`,
      "of/de.js": `module.exports = "Hallo";`,
    }),
  ),
  when(
    "included modules and folders",
    `const names = ["included", "included/skins/"];
    export default Promise.all([import(names[0]).then((ns) => ns.default), fetch(import.meta.resolve(names[1]) + "dark/a.txt").then((response) => response.text())]);`,
    ["module", "skin"],
    installed("included", { "index.js": says("module"), "skins/dark/a.txt": "skin" }),
  ),

  when(
    "a few names of a large index, which are the same as those of its parts",
    `import { icon3, other } from "icons"; import three from "icons/3.js"; import { icon3 as again } from "../own/icons.ts";
    export default [icon3 === three, again === three, other];`,
    [true, true, { at: 9 }],
    { "src/own/icons.ts": `export { icon3, icon4 } from "icons";` },
    installed(
      "icons",
      {
        ...Object.fromEntries(SIXTY.map((at) => [`${at}.js`, `export default { at: ${at} };`])),
        "index.js": `${SIXTY.map((at) => `export { default as icon${at} } from "./${at}.js";`).join("\n")}\nexport { default as other } from "./9";`,
      },
      { sideEffects: false },
    ),
  ),
];

export const settings = { include: ["included", "included/skins/"] };

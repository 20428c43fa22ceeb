// What no reading of the code shows, and the page must find out as it swaps a save in.
import { it } from "node:test";
import { installed } from "../../scripts/testing/scratch.ts";
import { shows } from "../support/browser.ts";
import { counter, editing, PREACT } from "../support/editing.ts";

it("reloads when it finds that a swap would leave something stale, and says why", async (t) => {
  const { page, edit, reloadsBecause, hasNotReloaded } = await editing(t, {
    ...installed("kit", {
      "index.js": `export const shape = (name) => name;
        export const ticker = (name) => (setInterval(() => {}, 1000), name);
        export const textOf = (component) => component().props.children;`,
    }),
    "src/values.ts": `import { shape } from "kit"; export const schema = shape("circle");`,
    "src/ticker.ts": `import { ticker } from "kit"; export const clock = ticker("slow");`,
    "src/title.ts": `${PREACT} import { textOf } from "kit";
      const Title = () => html\`<b>Early</b>\`;
      export const title = textOf(Title);`,
    "src/app.ts": `${PREACT} import { useErrorBoundary } from "preact/hooks";
      import { schema } from "./values.ts"; import { clock } from "./ticker.ts"; import { title } from "./title.ts";
      ${counter("Clicks").replace("return", 'if (count > 1) throw new Error("too many"); return')}
      function Keys() { useEffect(() => { addEventListener("keyup", () => {}); }, []); return html\`<i>Keys</i>\`; }
      export function App() {
        const [error] = useErrorBoundary();
        return error ? "Caught" : html\`\${schema} \${clock} \${title} <\${Clicks} /> <\${Keys} />\`;
      }`,
  });
  await page.click("#clicks");
  edit("src/values.ts", "circle", "square");
  await shows(page, "square slow Early Clicks 1");
  await hasNotReloaded();

  edit("src/ticker.ts", "slow", "fast");
  await reloadsBecause(/Reloading: src\/ticker\.ts calls a package as it loads/);
  edit("src/title.ts", "Early", "Late");
  await reloadsBecause(/Reloading: Title in src\/title\.ts is called as a function/);
  await shows(page, "square fast Late Clicks 0");
  edit("src/app.ts", " <${Keys} />", "");
  await reloadsBecause(/Reloading: Keys in src\/app\.ts was taken off the page/);

  await page.click("#clicks");
  await shows(page, "Clicks 1");
  await page.click("#clicks");
  await shows(page, "Caught");
  edit("src/app.ts", "count > 1", "count > 9");
  await reloadsBecause(/Reloading: an error had stopped the page/);
  await shows(page, "Clicks 0");
});

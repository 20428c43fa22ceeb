// build:prod runs this in Node, and puts the result into the element that names it in index.html.
import { html } from "htm/preact";
import { renderToString } from "preact-render-to-string";
import { hashRoutes } from "../lib/routes.ts";
import { Viewer } from "./components/viewer.ts";
import { methodsOf, nameOfData, readOptions, type Settings } from "./config.ts";
import { plainTable } from "./model/plain-table.ts";
import { summariseNow } from "./model/summary.ts";
import { Store } from "./store.ts";

interface Page {
  json(id: string): unknown;
  read(url: string): Promise<string>;
}

export default async function prerender(page: Page): Promise<string> {
  // The build machine's locale should not show in the output.
  const config = { locale: "en", ...(page.json("config") as Settings), ownsPage: true };
  const routes = { ...hashRoutes(), current: () => [] };
  const store = new Store(config, routes);

  // Data that only a server has, or that needs the reader, leaves the page at its loading state.
  const text =
    config.url && !config.rows
      ? await page.read(config.url).catch(() => "")
      : JSON.stringify(config.rows ?? []);
  const input = { name: nameOfData(config), file: new Blob([text]), options: readOptions(config) };
  const table = plainTable(text, input.options);
  const summary = table && summariseNow(table, await methodsOf(table, config));
  store.state = summary ? { data: { summary, input } } : { reading: { name: input.name } };

  return renderToString(html`<${Viewer} config=${config} store=${store} routes=${routes} />`);
}

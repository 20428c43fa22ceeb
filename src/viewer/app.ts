import { html } from "htm/preact";
import { render } from "preact";
import { memoryRoutes, pageRoutes } from "../lib/routes.ts";
import { Viewer } from "./components/viewer.ts";
import { type Config, sourceKey } from "./config.ts";
import { Store } from "./store.ts";

/** Mounts the viewer. docs/viewer.md describes the config. */
export function App(config: Config): { unmount(): void } {
  const { container: wanted, ownsPage } = config;
  const container = typeof wanted === "string" ? document.querySelector<HTMLElement>(wanted) : wanted;
  if (!container) {
    throw new Error(
      `Cannot find the container ${JSON.stringify(wanted)}. Call App after the page has that element.`,
    );
  }
  // The styles of dist/app.min.js apply only within elements that are marked so.
  if (!ownsPage) container.setAttribute("data-bivy-app", "");

  const routes = ownsPage ? pageRoutes() : memoryRoutes();
  const themed = ownsPage ? document.documentElement : container;
  const store = new Store(config, routes);
  let isPrerendered =
    container.hasAttribute("data-prerender") && container.querySelector("[data-source]") !== null;

  // A server may have swapped the config, and the build's figures must not pass for those of other data.
  const isOfOtherData =
    isPrerendered && container.querySelector<HTMLElement>("[data-from]")?.dataset.from !== sourceKey(config);
  if (isOfOtherData) container.ariaBusy = "true";

  store.onChange = () => {
    // Prerendered content is a better wait than a loading screen.
    if (isPrerendered && store.state.reading) return;
    isPrerendered = false;
    if (isOfOtherData) container.ariaBusy = null;
    // Unlike hydrate, render also corrects the nodes it adopts: the route, locale or data may be others by now.
    render(html`<${Viewer} config=${config} store=${store} routes=${routes} themed=${themed} />`, container);
  };
  store.start();

  return {
    unmount() {
      store.onChange = undefined;
      store.cancel();
      render(null, container);
    },
  };
}

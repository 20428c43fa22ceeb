// Finds the strip plan of a source: the one that copy-deps made, one from an earlier visit, or else a new one.
import type { JsxOptions } from "../../base/jsx.ts";
import { lineAt } from "../../base/text.ts";
import { explain } from "../../strip/fault.ts";
import { keyOf, laterTable, type StripPlan, type StripPlanTable } from "../../strip/plan.ts";
import type { Release } from "../release/release.ts";
import { explainMissing } from "./missing.ts";
import { LoadError, shorten } from "./sources.ts";
import { remember, stored } from "./store.ts";

const LOADER = new URL(".", import.meta.url).href;
const PARSER = `${LOADER}strip.js`;

/** A table that is missing or damaged costs only time. */
async function fetchTables(release: Release, urls: string[]): Promise<StripPlanTable> {
  const tables = urls.map((url) =>
    release
      .fetchCached(url)
      .then((fetched) => JSON.parse(fetched!.text))
      .catch(() => ({})),
  );
  return Object.assign({}, ...(await Promise.all(tables)));
}

export class StripPlanCache {
  #release: Release;
  #base: string;
  #tables: string[];
  #first: Promise<StripPlanTable>;
  #later?: Promise<StripPlanTable>;

  constructor(release: Release, base: string, tables: string[]) {
    this.#release = release;
    this.#base = base;
    this.#tables = tables;
    this.#first = fetchTables(release, tables);
  }

  /** The plans of lazy modules and workers, which a page does not need to start. */
  openLater(): Promise<StripPlanTable> {
    return (this.#later ??= fetchTables(this.#release, this.#tables.map(laterTable)));
  }

  async planFor(url: string, source: string, isTyped: boolean, jsx?: JsxOptions): Promise<StripPlan> {
    const key = keyOf(source, isTyped, jsx);
    const planned = (await this.#first)[key] ?? (await this.openLater())[key];
    if (planned) return planned;
    const earlier = (await stored)?.get(url);
    if (earlier?.key === LOADER + key) return earlier.plan!;
    const plan = await this.#parse(url, source, isTyped, jsx);
    void remember(url, { key: LOADER + key, plan });
    return plan;
  }

  async #parse(url: string, source: string, isTyped: boolean, jsx?: JsxOptions): Promise<StripPlan> {
    const { tryPlanStrip }: typeof import("../../strip/strip.ts") = await import(PARSER).catch(
      async (error) => {
        throw await explainMissing(error, [PARSER]);
      },
    );
    const reading = tryPlanStrip(source, isTyped, jsx);
    if ("plan" in reading) return reading.plan;
    throw new LoadError(explain(reading, `${shorten(url, this.#base)}:${lineAt(source, reading.offset)}`));
  }
}

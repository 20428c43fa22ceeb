// A browser that cannot load a module names only the one that was imported first, and not the one that failed.
import { isVendored } from "../../pages/import-map.ts";
import { failureReason, LoadError } from "./sources.ts";

export const isFetchFailure = (error: unknown): boolean =>
  error instanceof TypeError &&
  /fetch dynamically|loading dynamically|module script failed/i.test(error.message);

/** An error that names the package file which the server does not hand out, or else the error itself. */
export async function explainMissing(error: unknown, suspects: string[]): Promise<unknown> {
  if (!isFetchFailure(error)) return error;
  const asked = performance.getEntriesByType("resource").map(({ name }) => name);
  const faults = [...new Set([...suspects, ...asked])].filter(isVendored).map(async (url) => {
    const response = await fetch(url).catch(() => undefined);
    const why = failureReason(response);
    return why && `Cannot load ${url}: ${why}.`;
  });
  const fault = (await Promise.all(faults)).find(Boolean);
  const remedy = "Run npm run copy-deps, and check that the server hands out that folder.";
  return fault ? new LoadError(`${fault}\n${remedy}`, { cause: error }) : error;
}

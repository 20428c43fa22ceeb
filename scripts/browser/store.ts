// Stripped modules, kept between visits. IndexedDB, because it also works in workers and over plain HTTP.
import type { Stripped } from "./strip.ts";

export interface Stored extends Stripped {
  url: string;
  source: string;
  /** The loader that stripped it. */
  loader: string;
}

const TABLE = "modules";
const LOADER = new URL(".", import.meta.url).href;
/** Some browsers never answer when storage is blocked. */
const PATIENCE = 500;

function answerOf<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = (event) => (event.preventDefault(), reject(request.error));
  });
}

async function open(): Promise<IDBDatabase> {
  const request = indexedDB.open("bivy-loader");
  request.onupgradeneeded = () => request.result.createObjectStore(TABLE, { keyPath: "url" });
  const database = await answerOf(request);
  database.onversionchange = () => database.close();
  return database;
}

const database = open();
const everything: Promise<Stored[]> = Promise.race([
  database.then((opened) => answerOf(opened.transaction(TABLE).objectStore(TABLE).getAll())).catch(() => []),
  new Promise<Stored[]>((resolve) => setTimeout(resolve, PATIENCE, [])),
]);

/** What was stored for exactly this source, if anything. */
export async function recall(url: string, source: string): Promise<Stripped | undefined> {
  return (await everything).find(
    (each) => each.url === url && each.source === source && each.loader === LOADER,
  );
}

export function remember(url: string, source: string, stripped: Stripped): void {
  const stored: Stored = { ...stripped, url, source, loader: LOADER };
  database
    .then((opened) => answerOf(opened.transaction(TABLE, "readwrite").objectStore(TABLE).put(stored)))
    .catch(() => {});
}

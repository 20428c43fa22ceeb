// What the loader keeps between visits. IndexedDB, because it also works in workers and over plain HTTP.
import type { StripPlan } from "../../strip/plan.ts";

export interface Stored {
  url: string;
  /** Set while the browser's copy of the file may be older than the server can tell. */
  isInDoubt?: boolean;
  /** When the browser was last found to hold a stale copy of a stylesheet. */
  staleAt?: number;
  /** The plan of a source that copy-deps has not seen, and the source and loader that it is for. */
  plan?: StripPlan;
  key?: string;
}

const TABLE = "modules";
/** Some browsers never answer when storage is blocked. */
const TIMEOUT = 500;

function promised<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = (event) => (event.preventDefault(), reject(request.error));
  });
}

async function open(): Promise<IDBDatabase> {
  const request = indexedDB.open("bivy-loader");
  request.onupgradeneeded = () => request.result.createObjectStore(TABLE, { keyPath: "url" });
  const database = await promised(request);
  database.onversionchange = () => database.close();
  return database;
}

const unlessBlocked = <T>(work: Promise<T>): Promise<T | undefined> =>
  Promise.race([
    work.catch(() => undefined),
    new Promise<undefined>((giveUp) => setTimeout(giveUp, TIMEOUT)),
  ]);

const database = open();

/** All that is stored, by URL, or nothing where storage is blocked. */
export const stored: Promise<Map<string, Stored> | undefined> = unlessBlocked(
  database.then(async (opened) => {
    const all: Stored[] = await promised(opened.transaction(TABLE).objectStore(TABLE).getAll());
    return new Map(all.map((each) => [each.url, each]));
  }),
);

const unsaved = new Set<Stored>();
let saving: Promise<unknown> = Promise.resolve();

/** One transaction takes all that came in during the last. */
function save(opened: IDBDatabase): Promise<unknown> | undefined {
  if (unsaved.size === 0) return;
  const transaction = opened.transaction(TABLE, "readwrite");
  for (const each of unsaved) transaction.objectStore(TABLE).put(each);
  unsaved.clear();
  return new Promise((done) => (transaction.oncomplete = transaction.onabort = done));
}

export async function remember(url: string, changes: Omit<Stored, "url">): Promise<void> {
  const all = await stored;
  if (!all) return;
  all.set(url, { ...all.get(url), ...changes, url });
  unsaved.add(all.get(url)!);
  saving = saving.then(async () => save(await database)).catch(() => {});
  await unlessBlocked(saving);
}

// Starts a worker's TypeScript. The first message, from loader.ts, says what to run.
import { Release } from "../release/release.ts";
import { blobUrl } from "./cycles.ts";
import { Loader } from "./loader.ts";

const queued: MessageEvent[] = [];

/** Messages that come while the module is loading wait for its listeners, as they would in a native worker. */
function hold(event: MessageEvent): void {
  event.stopImmediatePropagation();
  if (queued.push(event) === 1) start(event.data).catch(reportError);
}

function deliver(): void {
  removeEventListener("message", hold);
  for (const { data, ports } of queued.slice(1))
    dispatchEvent(new MessageEvent("message", { data, ports: [...ports] }));
}

async function start({ config, manifests, entry }: MessageEvent["data"]): Promise<void> {
  const loader = Object.assign(new Loader(config, new Release(Promise.resolve(manifests))), { deliver });
  // The timer fires once the entry has ended, or has reached an `await` that may be for a message.
  const timer = blobUrl("setTimeout(__bivy.deliver);");
  await import(blobUrl(`import "${timer}"; import "${await loader.prepare(entry)}";`));
}

addEventListener("message", hold);

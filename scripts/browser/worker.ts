// Starts a worker's TypeScript. The first message, from boot.ts, says what to run.
import { Loader } from "./loader.ts";

const early: MessageEvent[] = [];

/** Messages that come while the module is loading wait for its listeners, as they would in a native worker. */
function hold(event: MessageEvent): void {
  event.stopImmediatePropagation();
  if (early.push(event) === 1) start(event.data).catch(reportError);
}

async function start({ map, base, entry }: MessageEvent["data"]): Promise<void> {
  await import(await new Loader(map, base).prepare(entry));
  removeEventListener("message", hold);
  for (const { data, ports } of early.slice(1))
    dispatchEvent(new MessageEvent("message", { data, ports: [...ports] }));
}

addEventListener("message", hold);

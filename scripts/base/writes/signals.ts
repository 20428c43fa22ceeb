// Makes Ctrl+C wait for work that must not stop halfway.
import { setImmediate, setTimeout as sleep } from "node:timers/promises";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
let underWay = 0;
let caught: NodeJS.Signals | undefined;

export async function deferringSignals<T>(work: () => Promise<T>): Promise<T> {
  // The listeners stay until a signal comes, as Node drops one that is on its way to a listener which is removed.
  for (const signal of SIGNALS)
    if (!process.listeners(signal).includes(onSignal)) process.on(signal, onSignal);
  underWay++;
  try {
    return await work();
  } finally {
    // A signal that came in the meantime is heard only between a timer and an immediate.
    await sleep(0);
    await setImmediate();
    underWay--;
    if (caught) onSignal(caught);
  }
}

function onSignal(signal: NodeJS.Signals): void {
  caught = underWay > 0 ? signal : undefined;
  if (caught) return;
  for (const each of SIGNALS) process.off(each, onSignal);
  // Any other listener has heard it already.
  if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
}

// The app's code runs in a thread of its own, so that its timers and globals end with it.
import { once } from "node:events";
import { Worker } from "node:worker_threads";

export interface PrerenderRequest {
  code: string;
  /** The page's JSON script blocks, by id. */
  blocks: Record<string, string>;
  pageUrl: string;
}

export interface PrerenderResult {
  html?: unknown;
  reads?: string[];
  error?: string;
  /** The line of `code` that threw. */
  line?: number;
  /** Whether the code came to a `LAZY_PART`, and was stopped there. */
  wantsLazyPart?: boolean;
}

/** Stands in for a module that was left out of the code. */
export const LAZY_PART = "globalThis.__wantLazyPart(); export {};";

const RUNNER = String.raw`
  const { parentPort } = require("node:worker_threads");
  const { readFileSync } = require("node:fs");
  const { exit } = process;
  globalThis.__wantLazyPart = () => (parentPort.postMessage({ wantsLazyPart: true }), exit());
  parentPort.once("message", async ({ code, blocks, pageUrl }) => {
    const reads = [];
    const page = {
      json: (id) => (Object.hasOwn(blocks, id) ? JSON.parse(blocks[id]) : undefined),
      read: async (url) => (reads.push(url), readFileSync(new URL(url, pageUrl), "utf8")),
    };
    try {
      const module = await import("data:text/javascript;base64," + Buffer.from(code + "\n//# sourceURL=prerender").toString("base64"));
      parentPort.postMessage({ html: await module.default(page), reads });
    } catch (error) {
      parentPort.postMessage({ error: String(error), line: Number(/prerender:(\d+)/.exec(error?.stack)?.[1]) });
    }
  });
  // The module loader and locale data are slow to start, and there is time for it now.
  import("data:text/javascript,");
  new Date().toLocaleDateString("en");`;

let spare: Worker | undefined;

/** Starts a thread ahead of need, while other work goes on. */
export function warmUp(): Worker {
  spare ??= new Worker(RUNNER, { eval: true, execArgv: [] });
  spare.unref();
  return spare;
}

export async function runInThread(request: PrerenderRequest): Promise<PrerenderResult> {
  const worker = warmUp();
  spare = undefined;
  worker.ref();
  worker.postMessage(request);
  try {
    const ended = once(worker, "exit").then(() => [{ error: "its promise never settled" }]);
    return (await Promise.race([once(worker, "message"), ended]))[0];
  } catch (error) {
    return { error: String(error) };
  } finally {
    void worker.terminate();
  }
}

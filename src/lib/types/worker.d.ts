// oxlint-disable -- TypeScript has written this. See scripts/starter/pack/lib-types.test.ts.
/**
 * Starts a module worker that may be written in TypeScript and import packages by name:
 * `startWorker(new URL("./sum.worker.ts", import.meta.url))`.
 */
export declare function startWorker(url: URL, options?: WorkerOptions): Worker;

// oxlint-disable -- TypeScript has written this. See scripts/starter/pack/lib-types.test.ts.
import { type ComponentChildren, type ComponentType, type FunctionComponent } from "preact";
declare const sayFailed: ({ message }: Error) => ComponentChildren;
/**
 * A component whose code is fetched when it is first shown. It is empty until then, and when prerendered.
 *
 *     const Chart = lazy(async () => (await import("./chart.ts")).Chart);
 *
 * If the code does not arrive, it shows what `failed` returns, and the next showing tries again.
 */
export declare function lazy<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
  failed?: typeof sayFailed,
): FunctionComponent<Props>;
export {};

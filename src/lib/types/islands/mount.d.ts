// oxlint-disable -- TypeScript has written this. See scripts/starter/pack/lib-types.test.ts.
import type { ComponentType } from "preact";
type IslandComponent = ComponentType<any>;
/** What a loader gives: a component, or a module whose default export is one. */
export type Loaded =
  | IslandComponent
  | {
      default: IslandComponent;
    };
/** Hydrates an island's markup, and returns a function that unmounts it. If it throws, the markup returns. */
export declare function mount(host: Element, loaded: Loaded, onError: (error: unknown) => void): () => void;
export {};

// oxlint-disable -- TypeScript has written this. See scripts/starter/pack/lib-types.test.ts.
export declare const propsScriptOf: (host: Element) => Element | null;
/** Keeps an awake island's elements through each morph, and then calls `onMorph`. Returns a function that stops. */
export declare function surviveMorphs(host: Element, onMorph: () => void): () => void;

// Notices when code starts something in the browser, or changes the document.

const methods = (): [owner: object, names: string[]][] => [
  [
    globalThis,
    [
      "setTimeout",
      "setInterval",
      "requestAnimationFrame",
      "fetch",
      "WebSocket",
      "EventSource",
      "Worker",
      "BroadcastChannel",
    ],
  ],
  [EventTarget.prototype, ["addEventListener"]],
  [XMLHttpRequest.prototype, ["send"]],
];

/** Gives a function that ends the watch, and tells whether anything happened. */
export function watchPlatform(): () => boolean {
  let hasHappened = false;
  const observer = new MutationObserver(() => (hasHappened = true));
  observer.observe(document, { subtree: true, childList: true, attributes: true, characterData: true });
  const undo = methods().flatMap(([owner, names]) =>
    names.map((name) => {
      const original = Reflect.get(owner, name);
      const spy = new Proxy(original, {
        apply: (...call) => ((hasHappened = true), Reflect.apply(...call)),
        construct: (target, given) => ((hasHappened = true), Reflect.construct(target, given)),
      });
      Reflect.set(owner, name, spy);
      return () => Reflect.get(owner, name) === spy && Reflect.set(owner, name, original);
    }),
  );
  return () => {
    for (const each of undo) each();
    hasHappened ||= observer.takeRecords().length > 0;
    observer.disconnect();
    return hasHappened;
  };
}

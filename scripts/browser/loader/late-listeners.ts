/**
 * Native modules run before `DOMContentLoaded` and `load`, and some packages start on those. Stripped ones run later,
 * so listeners that `start` adds for an event that has passed are called once it is done.
 */
export async function withLateListeners(start: () => Promise<void>): Promise<void> {
  const hasPassed = (type: string): boolean =>
    type === "DOMContentLoaded" || (type === "load" && document.readyState === "complete");
  const targets: EventTarget[] = [document, window];
  const replay = new EventTarget();
  for (const target of targets) {
    target.addEventListener = (type, listener, options) => {
      const isMissed = hasPassed(type) && (type !== "load" || target === window);
      EventTarget.prototype.addEventListener.call(isMissed ? replay : target, type, listener, options);
    };
  }
  const before = window.onload;
  try {
    await start();
  } finally {
    for (const target of targets) Reflect.deleteProperty(target, "addEventListener");
  }
  if (window.onload && window.onload !== before && hasPassed("load"))
    replay.addEventListener("load", window.onload);
  for (const type of ["DOMContentLoaded", "load"]) replay.dispatchEvent(new Event(type));
}

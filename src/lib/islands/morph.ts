// A morph (Turbo's, idiomorph's, htmx's) edits the page in place to match the server's new HTML, and so would edit
// Preact's elements behind its back. Libraries share no hook to stop that, so its edits are undone before the next paint.

export const propsScriptOf = (host: Element): Element | null =>
  host.querySelector(':scope > script[type="application/json"]');

/** Keeps an awake island's elements through each morph, and then calls `onMorph`. Returns a function that stops. */
export function surviveMorphs(host: Element, onMorph: () => void): () => void {
  const name = host.getAttribute("data-island");
  const stopping = new AbortController();
  const listen = (type: string, listener: (event: Event) => void): void =>
    host.addEventListener(type, listener, { signal: stopping.signal });

  let focused = host.querySelector<HTMLElement>(":focus");
  listen("focusin", ({ target }) => (focused = target as HTMLElement));
  // An element that a morph takes out may lose the focus in this way too, and the observer comes first.
  listen("focusout", () => queueMicrotask(() => (focused = host.querySelector(":focus"))));
  // Turbo asks first. What it leaves alone also keeps its scroll position, and a frame its page.
  listen("turbo:before-morph-element", (event) => {
    const isServers = event.target === host || event.target === propsScriptOf(host);
    if (!isServers && host.getAttribute("data-island") === name) event.preventDefault();
  });

  const observer = new MutationObserver((changes) => {
    if (host.hasAttribute("data-island-state")) return;
    // The server's HTML has no such attribute, and a morph takes an element's attributes before its children.
    const start = changes.findIndex(
      ({ target, attributeName }) => target === host && attributeName === "data-island-state",
    );
    if (start < 0) return;
    const script = propsScriptOf(host)?.cloneNode(true);
    const hadFocus = focused;
    for (const change of changes.slice(start).reverse())
      if (change.target !== host || change.type === "childList") undo(change);
    propsScriptOf(host)?.remove();
    if (script) host.prepend(script);
    host.setAttribute("data-island-state", "awake");
    if (document.activeElement === document.body) hadFocus?.focus({ preventScroll: true });
    onMorph();
  });
  observer.observe(host, {
    subtree: true,
    childList: true,
    attributeOldValue: true,
    characterDataOldValue: true,
  });
  return () => {
    observer.disconnect();
    stopping.abort();
  };
}

function undo(change: MutationRecord): void {
  const { type, target, oldValue, nextSibling, attributeName, attributeNamespace } = change;
  if (type === "characterData") target.nodeValue = oldValue;
  else if (type === "childList") {
    for (const node of change.addedNodes) if (node.parentNode === target) target.removeChild(node);
    for (const node of change.removedNodes)
      target.insertBefore(node, nextSibling?.parentNode === target ? nextSibling : null);
  } else {
    const element = target as HTMLElement;
    if (oldValue === null) element.removeAttributeNS(attributeNamespace, attributeName!);
    // A strict policy refuses the attribute, but not the property.
    else if (attributeName === "style") element.style.cssText = oldValue;
    else if (attributeNamespace) element.setAttributeNS(attributeNamespace, attributeName!, oldValue);
    else element.setAttribute(attributeName!, oldValue);
  }
}

import { Component, h, hydrate, render } from "preact";
import type { ComponentChildren, ComponentType, ContainerNode } from "preact";
import { propsScriptOf, surviveMorphs } from "./morph.ts";

// oxlint-disable-next-line typescript/no-explicit-any -- Props come from the page, so no type can vouch for them.
type IslandComponent = ComponentType<any>;

/** What a loader gives: a component, or a module whose default export is one. */
export type Loaded = IslandComponent | { default: IslandComponent };

/** Hydrates an island's markup, and returns a function that unmounts it. If it throws, the markup returns. */
export function mount(host: Element, loaded: Loaded, onError: (error: unknown) => void): () => void {
  const component = typeof loaded === "function" ? loaded : loaded?.default;
  if (!component) throw new Error("Its loader gave no component. Make that the module's default export.");
  const script = propsScriptOf(host);
  const props = readProps(host);
  const name = host.getAttribute("data-island");
  const restoreMarkup = rememberMarkup(host);

  script?.remove();
  // A copy of an island that was awake shows some later state, which hydration would not correct.
  if (host.getAttribute("data-island-state") === "awake") host.replaceChildren();
  for (const standIn of host.querySelectorAll(":scope > [data-placeholder]")) standIn.remove();

  // Preact clears out left-over nodes only within an element that it renders, so the host is made one.
  const { namespaceURI, localName } = host;
  const parent = {
    nodeType: 1,
    namespaceURI,
    firstChild: host,
    childNodes: [host],
  } as unknown as ContainerNode;
  const unmount = () => {
    stopWatching();
    // If a morph has made the element into something else, what it holds now is the server's.
    const isReused = host.getAttribute("data-island") !== name;
    const markup = isReused ? [...host.childNodes].map((node) => node.cloneNode(true)) : undefined;
    render(h(localName, null), parent);
    if (markup) host.replaceChildren(...markup);
  };
  const giveUp = (error: unknown) => {
    unmount();
    restoreMarkup();
    onError(error);
  };

  const tree = (props: object) => h(localName, null, h(Boundary, { giveUp }, h(component, props)));

  if (host.firstElementChild) {
    const showWhiteSpace = hideWhiteSpace(host);
    hydrate(tree(props), parent);
    showWhiteSpace();
  } else {
    // There is nothing to take over but the host, whose attributes a first `render` would remove.
    hydrate(h(localName, null), parent);
    render(tree(props), parent);
  }
  // It is needed again if the island is moved away and back, or copied.
  if (script) host.prepend(script);
  const stopWatching = surviveMorphs(host, () => {
    try {
      render(tree(readProps(host)), parent);
    } catch (error) {
      giveUp(error);
    }
  });
  return unmount;
}

function readProps(host: Element): object {
  const json = propsScriptOf(host)?.textContent ?? "";
  let props: unknown;
  try {
    props = JSON.parse(json.trim() || "{}");
  } catch (cause) {
    throw new Error(`Its props are not JSON (${cause}). See "Escaping props" in docs/islands.md.`, { cause });
  }
  // PHP writes an empty map as [].
  if (typeof props === "object" && props && !(Array.isArray(props) && props.length > 0)) return props;
  throw new Error('Its props must be a JSON object, such as {"count": 1}.');
}

/** Uncaught, one island's error would also drop the updates that Preact has queued for the others. */
class Boundary extends Component<{ giveUp: (error: unknown) => void }, { hasFailed?: boolean }> {
  #isReported = false;

  componentDidCatch(error: unknown): void {
    this.setState({ hasFailed: true });
    if (!this.#isReported) queueMicrotask(() => this.props.giveUp(error));
    this.#isReported = true;
  }

  render(): ComponentChildren {
    return this.state.hasFailed ? null : this.props.children;
  }
}

function rememberMarkup(host: Element): () => void {
  const families = [host, ...host.querySelectorAll("*")].map((parent) => ({
    parent,
    nodes: [...parent.childNodes],
  }));
  return () => families.forEach(({ parent, nodes }) => parent.replaceChildren(...nodes));
}

/**
 * Preact would move each element in front of the indentation before it, which costs it the focus and any
 * click under way. It steps over comments, though. Those it leaves are in raw HTML, and turn back into text.
 */
function hideWhiteSpace(host: Element): () => void {
  const swaps = [host, ...host.querySelectorAll("*")]
    .flatMap((parent) => [...parent.childNodes])
    .filter((node) => node instanceof Text && /^[ \t\r\n]*$/.test(node.data))
    .map((text) => ({ text, comment: new Comment() }));
  for (const { text, comment } of swaps) text.replaceWith(comment);
  return () => swaps.forEach(({ text, comment }) => comment.replaceWith(text));
}

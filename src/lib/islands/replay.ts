export interface HeldEvent {
  event: Event;
  path: EventTarget[];
  /** What a field held at the time. */
  value?: string;
}

/** Keeps an event from the page, and from having its usual effect, until `replay`. */
export function hold(event: Event, held: HeldEvent[]): void {
  const path = event.composedPath();
  const { ctrlKey, metaKey, shiftKey } = event as MouseEvent;
  // Only a real click is sure to open a link in a new tab.
  if ((ctrlKey || metaKey || shiftKey) && path.some((node) => node instanceof HTMLAnchorElement)) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  const isEdit = event.type === "input" || event.type === "change";
  held.push({ event, path, value: isEdit ? (path[0] as HTMLInputElement).value : undefined });
}

export async function replay(held: HeldEvent[]): Promise<void> {
  for (const { event, path, value } of held) {
    // Preact renders in a microtask. Each handler must see the state that the one before has left.
    await Promise.resolve();
    // That render may have replaced the icon that was clicked, but seldom its button.
    const target = path.find((node) => (node as Node).isConnected) as HTMLInputElement | undefined;
    if (!target) continue;
    // It may also have reset a field whose own events are still to come.
    if (value !== undefined && target === path[0] && target.type !== "file" && target.value !== value) {
      target.value = value;
    }
    // Unlike a copy of a click, a copy of a submit event has no effect.
    if (event instanceof SubmitEvent && target instanceof HTMLFormElement) {
      target.requestSubmit(target.contains(event.submitter) ? event.submitter : null);
    } else target.dispatchEvent(new (event.constructor as typeof Event)(event.type, event));
  }
}

import { html } from "htm/preact";
import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";

export default function Menu({ links }: { links: { href: string; text: string }[] }): VNode {
  const [isOpen, setOpen] = useState(false);
  const button = useRef<HTMLButtonElement>(null);

  function closeOnEscape({ key }: KeyboardEvent): void {
    if (key !== "Escape") return;
    setOpen(false);
    button.current?.focus();
  }

  return html`
    <button
      type="button"
      ref=${button}
      aria-expanded=${isOpen}
      onClick=${() => setOpen(!isOpen)}
      onKeyDown=${closeOnEscape}
    >
      Menu
    </button>
    <ul hidden=${!isOpen} onClick=${() => setOpen(false)} onKeyDown=${closeOnEscape}>
      ${links.map(({ href, text }) => html`<li><a href=${href}>${text}</a></li>`)}
    </ul>
  `;
}

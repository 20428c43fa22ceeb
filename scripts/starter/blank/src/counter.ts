import { html } from "htm/preact";
import type { VNode } from "preact";
import { useState } from "preact/hooks";

export function Counter({ title }: { title: string }): VNode {
  const [count, setCount] = useState(0);
  return html`
    <h1>${title}</h1>
    <p>Edit <code>src/counter.ts</code>, and save.</p>
    <button onClick=${() => setCount(count + 1)}>Clicks: ${count}</button>
  `;
}

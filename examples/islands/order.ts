import { html } from "htm/preact";
import type { TargetedEvent, VNode } from "preact";
import { useState } from "preact/hooks";

export default function Order({ title, price }: { title: string; price: number }): VNode {
  const [copies, setCopies] = useState("1");
  const onInput = (event: TargetedEvent<HTMLInputElement>) => setCopies(event.currentTarget.value);
  return html`
    <cite>${title}</cite>
    <label>Copies <input type="number" min="1" value=${copies} onInput=${onInput} /></label>
    <output>€${Math.max(0, Number(copies)) * price}</output>
  `;
}

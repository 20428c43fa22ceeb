import { html } from "htm/preact";
import type { TargetedEvent, VNode } from "preact";
import { useState } from "preact/hooks";

const euros = new Intl.NumberFormat("en", {
  style: "currency",
  currency: "EUR",
  trailingZeroDisplay: "stripIfInteger",
});

export default function Order({ title, price }: { title: string; price: number }): VNode {
  const [copies, setCopies] = useState("1");
  const onInput = (event: TargetedEvent<HTMLInputElement>) => setCopies(event.currentTarget.value);
  const count = Number(copies);
  // After Back, a browser would refill the field without an event. autocomplete="off" stops that, here and in the page.
  return html`
    <cite>${title}</cite>
    <label>Copies <input type="number" min="1" value=${copies} autocomplete="off" onInput=${onInput} /></label>
    <output>${Number.isInteger(count) && count > 0 ? euros.format(count * price) : "Enter a whole number from 1"}</output>
  `;
}

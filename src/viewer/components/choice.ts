import { html } from "htm/preact";
import type { VNode } from "preact";

interface Props {
  label: string;
  /** The text for each value. */
  options: Record<string, string>;
  value: string | number;
  disabled?: boolean;
  onPick(value: string): void;
}

export function Choice({ label, options, onPick, ...rest }: Props): VNode {
  const onChange = ({ target }: Event): void => onPick((target as HTMLSelectElement).value);
  return html`
    <select aria-label=${label} onChange=${onChange} ...${rest}>
      ${Object.entries(options).map(([value, text]) => html`<option value=${value}>${text}</option>`)}
    </select>
  `;
}

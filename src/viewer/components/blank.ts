import { html } from "htm/preact";
import type { ComponentChildren, VNode } from "preact";
import { Icon, type IconName } from "./icon.ts";

/** Says why there is nothing to show. */
export function Blank({
  icon,
  title,
  children,
}: {
  icon: IconName;
  title: string;
  children: ComponentChildren;
}): VNode {
  return html`
    <div class="blank">
      <${Icon} name=${icon} />
      <h1 tabindex="-1">${title}</h1>
      <p>${children}</p>
    </div>
  `;
}

import { html } from "htm/preact";
import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Theme } from "../../lib/theme.ts";
import type { Settings } from "../config.ts";
import { Icon } from "./icon.ts";

const THEMES: [Theme, string][] = [
  ["light", "Light theme"],
  ["system", "System theme"],
  ["dark", "Dark theme"],
];

interface Props {
  config: Settings;
  theme: Theme;
  onTheme(theme: Theme): void;
  onFile(file: File): void;
  onColumns?(): void;
}

export function Toolbar({ config, theme, onTheme, onFile, onColumns }: Props): VNode {
  const picker = useRef<HTMLInputElement>(null);
  const Header = config.ownsPage ? "header" : "div";

  function takeFile(): void {
    const input = picker.current!;
    if (input.files?.[0]) onFile(input.files[0]);
    // Choosing the same file again, perhaps corrected, should count as a change.
    input.value = "";
  }
  // On a prerendered page, a file can be chosen before this code has arrived.
  useEffect(takeFile, []);

  return html`
    <${Header} class="toolbar">
      <p class="brand"><${Icon} name="tent" /><span>${config.title ?? "Bivy"}</span></p>
      <div class="segments" role="group" aria-label="Theme">
        ${THEMES.map(
          ([name, label]) => html`
            <button
              type="button"
              title=${label}
              aria-label=${label}
              aria-pressed=${name === theme}
              onClick=${() => onTheme(name)}
            >
              <${Icon} name=${name} />
            </button>
          `,
        )}
      </div>
      <button type="button" class="button" disabled=${!onColumns} onClick=${onColumns}>
        <${Icon} name="settings" /><span>Columns</span>
      </button>
      <label class="button primary">
        <${Icon} name="open" /><span>Open file</span>
        <input type="file" class="unseen" ref=${picker} onChange=${takeFile} />
      </label>
    <//>
  `;
}

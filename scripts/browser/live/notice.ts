// The small note in a corner of the page that lists type and template errors.

const ID = "bivy-notice";

let shown: string[] = [];

/** Without its place, which moves with every line that is typed above it. */
const withoutPosition = (finding: string): string => finding.replace(/\(\d+,\d+\)/, "");

/** What was dismissed stays so through a reload, where the page may store it. */
let dismissed: string[] = [];
try {
  dismissed = JSON.parse(sessionStorage.getItem(ID) ?? "[]");
} catch {
  // Storage is blocked.
}

function setDismissed(messages: string[]): void {
  dismissed = messages;
  try {
    if (messages.length > 0) sessionStorage.setItem(ID, JSON.stringify(messages));
    else sessionStorage.removeItem(ID);
  } catch {
    // Storage is blocked.
  }
}

/** The styles are set by script, which a strict page allows. */
function element(name: string, style: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(name);
  made.style.cssText = `all: revert; ${style}`;
  made.append(...children);
  return made;
}

/** A dismissed note comes back when there is a new finding. */
export function showFindings(findings: string[]): void {
  // An app's first render may clear the body.
  if (document.readyState !== "complete") return addEventListener("load", () => showFindings(findings));
  const old = document.getElementById(ID);
  if (old && findings.join() === shown.join()) return;
  shown = findings;
  old?.remove();
  const messages = findings.map(withoutPosition);
  setDismissed(dismissed.filter((message) => messages.includes(message)));
  if (messages.every((message) => dismissed.includes(message))) return;

  const close = element(
    "button",
    "float: right; border: 0; background: none; color: inherit; font-size: 18px; line-height: 1; cursor: pointer",
    "×",
  );
  const list = findings.map((finding) => element("div", "margin-top: 6px", finding));
  const box = element(
    ID,
    `position: fixed; right: 12px; bottom: 12px; z-index: 2147483646; box-sizing: border-box;
    width: min(440px, 100vw - 24px); padding: 8px 6px 8px 12px; border-left: 4px solid #ffc857; border-radius: 6px;
    background: #1d2025; color: #f4f4f4; box-shadow: 0 4px 20px #0006; font: 12px/1.5 ui-monospace, monospace;
    white-space: pre-wrap; overflow-wrap: anywhere; text-align: left; color-scheme: dark`,
    close,
    element("strong", "", `${findings.length} type ${findings.length === 1 ? "error" : "errors"}`),
    Object.assign(element("div", "clear: right; max-height: 110px; overflow: auto", ...list), {
      tabIndex: 0,
    }),
  );
  close.ariaLabel = "Dismiss";
  close.onclick = () => {
    setDismissed(messages);
    box.remove();
  };
  document.body.append(Object.assign(box, { id: ID, role: "status" }));
}

const ID = "bivy-error";

/** Whether a server renders the page, around a fragment. */
export const isServerRendered = (): boolean => document.querySelector('meta[name="bivy-fragment"]') !== null;

/** Shows what went wrong over the page. The styles are set by script, which a strict page allows. */
export function showError(message: string): void {
  if (document.readyState === "loading")
    return addEventListener("DOMContentLoaded", () => showError(message));
  hideError();
  const box = Object.assign(document.createElement("div"), { id: ID, role: "alert" });
  box.style.cssText = `position: fixed; inset: 1rem 1rem auto; z-index: 2147483647; max-width: 60rem; max-height: 80vh;
    margin: auto; padding: 1.25rem 3rem 1.25rem 1.5rem; overflow: auto; border-top: 4px solid #ff7a70; border-radius: 8px;
    background: #1d2025; color: #f4f4f4; box-shadow: 0 8px 40px #0007; font: 14px/1.6 ui-monospace, monospace;
    white-space: pre-wrap; overflow-wrap: anywhere; text-align: left`;
  const close = Object.assign(document.createElement("button"), {
    textContent: "×",
    ariaLabel: "Close",
    onclick: hideError,
  });
  close.style.cssText =
    "all: revert; position: absolute; top: 8px; right: 8px; border: 0; background: none; color: inherit; font-size: 22px";
  // A server's site may have no npm scripts.
  box.append(
    isServerRendered() ? message.replaceAll("npm run copy-deps", "npx bivy copy-deps") : message,
    close,
  );
  document.body.append(box);
}

export function hideError(): void {
  document.getElementById(ID)?.remove();
}

export const isShowingError = (): boolean => document.getElementById(ID) !== null;

/** An uncaught error, with its file and line. */
export function describeError({ error, message, filename, lineno }: ErrorEvent): string {
  const what = error instanceof Error ? `${error.name}: ${error.message}` : message;
  const where = filename ? `\nat ${filename}:${lineno}` : "";
  const isAboutPackages =
    /provide an export|binding name|module specifier|bare specifier|fetch dynamically|loading dynamically|module script failed/i.test(
      what,
    );
  return (
    what +
    where +
    (isAboutPackages ? "\nIf this is about a package, run npm run copy-deps, then reload." : "")
  );
}

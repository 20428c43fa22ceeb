/**
 * Runs a text as a classic script: at once, in sloppy mode and in true global scope, with no `eval`.
 * Gives what the text left in `document.currentScript.result`.
 */
export function runInline(text: string, name: string, url?: string): unknown {
  if (typeof document === "undefined")
    throw new Error(`${name} is a classic script, and needs a page to run in.`);
  const script: HTMLScriptElement & { result?: unknown } = document.createElement("script");
  script.text = text;
  script.nonce = document.querySelector<HTMLScriptElement>("script[nonce]")?.nonce ?? "";
  if (url) pretendSource(script, url);

  // The browser reports a script's error to the window, not to whoever added the script.
  let failure: unknown;
  const onError = (event: ErrorEvent): void => {
    if (document.currentScript !== script) return;
    failure = event.error;
    event.preventDefault();
  };
  addEventListener("error", onError);
  // Last in the document, where a script that looks for itself among all scripts expects to be.
  document.documentElement.append(script);
  script.remove();
  removeEventListener("error", onError);

  if (script.result) return script.result;
  throw failure ?? new Error(`${name} did not run. Does the page's Content-Security-Policy list its hash?`);
}

/** What a bundled file gets for `document.currentScript`. */
export function standInScript(url: string): HTMLScriptElement | undefined {
  return typeof document === "undefined"
    ? undefined
    : Object.assign(document.createElement("script"), { src: url });
}

/** A real `src` would make the browser fetch the file and ignore the text. */
function pretendSource(script: HTMLScriptElement, url: string): void {
  const getAttribute = (name: string): string | null =>
    name === "src" ? url : Element.prototype.getAttribute.call(script, name);
  Object.defineProperties(script, { src: { value: url }, getAttribute: { value: getAttribute } });
}

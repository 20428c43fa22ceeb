import { withPlainImageSets } from "../pages/image-sets.ts";

/** The module behind `import "./own.css"`, under `npm start` and on a static server. `ownUrl` is code. */
export function styleModule(css: string, ownUrl = "import.meta.url"): string {
  // In a <style>, a byte-order mark would be part of the first selector.
  const text = css.replace(/^\ufeff/, "");
  // The text goes into the page, so its relative URLs are read from the sheet's address first.
  return String.raw`
    const style = document.createElement("style");
    style.dataset.href = ${ownUrl}.replace(/\?.*/, "");
    style.nonce = document.querySelector("script[nonce]")?.nonce ?? "";
    style.textContent = ${JSON.stringify(withPlainImageSets(text))}.replace(
      /\/\*[^]*?\*\/|(url\(\s*|@import\s*(?=["']))(?:(["'])((?:\\[^]|(?!\2).)*)\2|([^)\s]+))|(["'])(?:\\[^]|(?!\5).)*\5/gi,
      (whole, opening, quote, quoted, plain) =>
        !opening || /^(#|data:|$)/i.test(quoted ?? plain) ? whole : opening + JSON.stringify(new URL(quoted ?? plain, ${ownUrl})),
    );
    document.head.append(style);
    export default style.textContent;`;
}

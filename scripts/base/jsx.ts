// What JSX is turned into, as tsconfig.json and a file's pragmas say. Runs in Node and in the browser.

/** The names are those of the pragmas. */
export interface JsxOptions {
  /** "automatic" imports `jsx` from `importSource`. "classic" calls `factory`, which the file must have in scope. */
  runtime: "automatic" | "classic";
  importSource: string;
  factory: string;
  fragment: string;
}

export const DEFAULT_JSX: JsxOptions = {
  runtime: "automatic",
  importSource: "preact",
  factory: "React.createElement",
  fragment: "React.Fragment",
};

/** Only a line that starts with a tag counts, so that prose about pragmas is none. */
const TAG_LINE = /^[\s*]*@.*/gm;
const PRAGMA = /(?<![^\s*])@jsx(Runtime|ImportSource|Frag|)[ \t]+([^\s*]+)/gi;

/** `comments` are a file's, without their delimiters. */
export function withPragmas(options: JsxOptions, comments: string[]): JsxOptions {
  const lines = comments.flatMap((text) => (text.includes("@jsx") && text.match(TAG_LINE)) || []);
  const found = [...lines.join("\n").matchAll(PRAGMA)].map(([, name, value]) => [name!.toLowerCase(), value]);
  const { runtime, importsource, frag, "": factory }: Record<string, string> = Object.fromEntries(found);
  const implied = importsource ? "automatic" : factory ? "classic" : options.runtime;
  return {
    runtime: runtime === "automatic" || runtime === "classic" ? runtime : implied,
    importSource: importsource ?? options.importSource,
    factory: factory ?? options.factory,
    fragment: frag ?? options.fragment,
  };
}

/** The options as a comment, which is how esbuild takes them for one file. The last such comment wins. */
export function pragmaComment({ runtime, importSource, factory, fragment }: JsxOptions): string {
  const rest =
    runtime === "classic" ? `@jsx ${factory} @jsxFrag ${fragment}` : `@jsxImportSource ${importSource}`;
  return `\n// @jsxRuntime ${runtime} ${rest}\n`;
}

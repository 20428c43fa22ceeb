// Node's built-in modules, and the npm packages that stand in for them in a browser.

const SAME_NAME = [
  "assert",
  "buffer",
  "events",
  "process",
  "punycode",
  "querystring",
  "string_decoder",
  "url",
  "util",
];
const BROWSERIFY = ["console", "constants", "crypto", "https", "os", "path", "stream", "timers", "tty", "vm"];

/** The package to install for a built-in, if one exists. */
export function polyfillFor(builtIn: string): string | undefined {
  const name = builtIn.replace(/^node:/, "").replace(/\/posix$/, "");
  if (SAME_NAME.includes(name)) return name;
  if (BROWSERIFY.includes(name)) return `${name}-browserify`;
  return { domain: "domain-browser", http: "stream-http", zlib: "browserify-zlib" }[name];
}

/** What to look for, in order. The built-in's own name may be installed, or switched off by a `browser` map. */
export function polyfillsFor(builtIn: string): string[] {
  return [...new Set([builtIn, `node:${builtIn}`, polyfillFor(builtIn) ?? builtIn])];
}

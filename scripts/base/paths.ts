import path from "node:path";
import { fileURLToPath } from "node:url";

/** Bivy's own folder: the project itself in a clone, or a folder in node_modules. */
export const HOME: string = path.resolve(fileURLToPath(import.meta.url), "../../..");

/** A relative path with forward slashes on every system. */
export function relative(from: string, to: string): string {
  // Most lead straight down, and Node takes long to find that out.
  const below = to.startsWith(from + path.sep) && path.isAbsolute(from) ? to.slice(from.length + 1) : "";
  const isPlain = !/(^|[\\/])(\.|[\\/]|$)/.test(below);
  return (isPlain ? below : path.relative(from, to)).replaceAll(path.sep, "/");
}

/** The URL by which a file in folder `from` reaches `to`: "./a%20b.js", "../c.js". */
export function relativeUrl(from: string, to: string): string {
  const url = encodePath(relative(from, to));
  return url.startsWith("../") ? url : `./${url}`;
}

export function encodePath(file: string): string {
  return encodeURI(file).replace(/[#?']/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
}

/** The folder that is served, and its URL. That ends in a slash, and may be on another origin. */
export interface WebRoot {
  folder: string;
  url: string;
}

/** The URL that a file has on any page of the site. */
export const urlOfFile = (file: string, web: WebRoot): string =>
  web.url + encodePath(relative(web.folder, file));

/** The file that a URL in `referrer` names, unless the URL leaves the site. */
export function fileOfUrl(url: string, referrer: string, web: WebRoot): string | undefined {
  const whole = url.trim().replace(/[?#].*/s, "");
  const pathname = whole.startsWith(web.url) ? whole.slice(web.url.length - 1) : whole;
  if (!pathname || isAbsoluteUrl(pathname)) return;
  const decoded = pathname.replace(/(%[\da-f]{2})+/gi, (bytes) =>
    Buffer.from(bytes.replaceAll("%", ""), "hex").toString(),
  );
  return path.join(decoded.startsWith("/") ? web.folder : path.dirname(referrer), decoded);
}

export function isInside(folder: string, file: string): boolean {
  return file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
}

export const isInNodeModules = (file: string): boolean => /[\\/]node_modules[\\/]/.test(file);

export function isAbsoluteUrl(specifier: string): boolean {
  return /^([a-z][a-z\d+.-]*:|\/\/)/i.test(specifier) && !specifier.startsWith("node:");
}

/** Whether a specifier names a package rather than a path or a URL. */
export function isBare(specifier: string): boolean {
  return !/^(\.\.?($|\/)|\/)/.test(specifier) && !isAbsoluteUrl(specifier);
}

/** "@scope/name/sub/path" gives "@scope/name". */
export const packageOf = (specifier: string): string => /^(@[^/]*\/)?[^/]*/.exec(specifier)![0];

export const isTypeScript = (file: string): boolean => /\.([cm]?ts|tsx)$/.test(file);
export const isJsx = (file: string): boolean => /\.[jt]sx$/.test(file);
/** Whether a browser cannot run it as it is. */
export const needsStripping = (file: string): boolean => isTypeScript(file) || isJsx(file);
export const isCode = (file: string): boolean => /\.([cm]?[jt]s|[jt]sx)$/.test(file);

/** Packages also ship code under other names. */
export const isScriptOrModule = (file: string): boolean =>
  isCode(file) || ["", ".es6", ".es"].includes(path.extname(file));

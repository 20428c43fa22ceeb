// The addresses at which CDNs offer npm's packages.

export interface CdnUrl {
  name: string;
  /** A version, a range or a tag. */
  version?: string;
  /** "", or a path with its first slash. */
  subpath: string;
  /** What esm.sh is told to use for the package's own imports: `?deps=react@18` and `?alias=react:preact/compat`. */
  deps: string[];
  alias: [from: string, to: string][];
}

/** Each host, with what may stand before the package's name. */
const CDN = new RegExp(
  `^(?:https?:)?//(?:${[
    String.raw`(?:cdn\.)?esm\.sh/(?:v\d+/|stable/)?\*?`,
    String.raw`(?:www\.|esm\.)?unpkg\.com/`,
    String.raw`(?:cdn|fastly|gcore)\.jsdelivr\.net/npm/`,
    String.raw`esm\.run/`,
    String.raw`cdn\.(?:skypack|pika)\.dev/(?:pin/|-/)?`,
    String.raw`(?:ga\.jspm\.io|dev\.jspm\.io|jspm\.dev)/(?:npm:)?`,
  ].join("|")})([^?#]+)(?:\\?([^#]*))?`,
  "i",
);
const PACKAGE = /^((?:@[\w.-]+\/)?\w[\w.-]*)(?:@([\w.^~<>=* |+-]+))?(\/.*)?$/;

export function parseCdnUrl(url: string): CdnUrl | undefined {
  const [, rest = "", query] = CDN.exec(url.trim()) ?? [];
  const decoded = rest.replace(/%[2-7][\da-f]/gi, decodeURIComponent);
  // esm.sh takes its options after an ampersand too, so that an import map's prefix can have them.
  const [, options = ""] = /&([^/]*)/.exec(decoded) ?? [];
  const [, name, version, subpath = ""] = PACKAGE.exec(decoded.replace(/&[^/]*/, "")) ?? [];
  // On esm.sh, these lead to other registries, and to its own tools.
  if (!name || /esm\.sh\/(v\d+\/)?((gh|jsr|pr|pkg\.pr\.new)\/|(run|tsx|build)$)/.test(url)) return;
  const parameters = new URLSearchParams(`${options}&${query ?? ""}`);
  const listed = (key: string): string[] => parameters.get(key)?.split(",") ?? [];
  const isPinned = /\.dev\/(pin|-)\//.test(url);
  return {
    name,
    version: isPinned ? version?.replace(/^v|-[\w]{20}$/g, "") : version?.replace(/^v(?=\d)/, ""),
    subpath: withoutCdnParts(name, subpath),
    deps: listed("deps"),
    alias: listed("alias").map((pair) => pair.split(":") as [string, string]),
  };
}

/** jsDelivr's "/+esm", and the folders in which esm.sh and Skypack keep what they have built. */
function withoutCdnParts(name: string, subpath: string): string {
  const [, built] =
    /^(?:\/X-[\w-]+)?\/(?:es20\d\d|esnext)(\/.*?)(?:\.development)?(?:\.bundle)?\.mjs$/.exec(subpath) ??
    /^\/(?:dist|mode)=[^/]+\/optimized(?:\/[^/]+(?=\/))?(\/.*)\.js$/.exec(subpath) ??
    [];
  if (built) return built === `/${name.replace(/.*\//, "")}` ? "" : built;
  return subpath.replace(/\/\+esm$/, "");
}

// Hosting services. Their rules have no regular expressions, so each comes as close as it can.
import { FOREVER, MIME_TYPES, REVALIDATE, type Site } from "./site.ts";

type Files = Record<string, string>;

const NOT_FOUND =
  '<!doctype html>\n<html lang="en">\n<title>Not found</title>\n<h1>Not found</h1>\n</html>\n';

const COMMON_EXTENSIONS =
  "css csv gif htm html ico jpeg jpg js mp3 mp4 otf pdf png svg ts ttf txt webm xml zip";

/** Azure refuses a configuration over 20 KB. */
const MOST_AZURE_ROUTES = 80;

export function azureStaticWebApps(site: Site): Files {
  const { base } = site;
  const extensions = [...COMMON_EXTENSIONS.split(" "), ...MIME_TYPES.map(([extension]) => extension)];
  const config = {
    routes: assetsOf(site)
      .slice(0, MOST_AZURE_ROUTES)
      .map((route) => ({ route, headers: { "Cache-Control": FOREVER } })),
    navigationFallback: {
      rewrite: `${base}index.html`,
      exclude: [`${base}assets/*`, `${base}*.{${extensions.sort().join()}}`],
    },
    globalHeaders: { "Cache-Control": REVALIDATE },
    mimeTypes: Object.fromEntries(MIME_TYPES.map(([extension, type]) => [`.${extension}`, type])),
  };
  return { "staticwebapp.config.json": `${JSON.stringify(config, null, 2)}\n` };
}

/** A file that exists wins over these rules, and Netlify has everything revalidated unless told otherwise. */
export function netlify(site: Site): Files {
  const { base } = site;
  return {
    _redirects: `${base}assets/* ${base}assets/404.html 404\n${base}* ${base}index.html 200\n`,
    _headers: assetsOf(site).map(keepForever).join(""),
    "assets/404.html": NOT_FOUND,
  };
}

/**
 * A rewrite would hide files that exist. Instead, Cloudflare answers an unknown path with the nearest
 * 404.html, or with the site's top page if there is none. It never lets a 404 be cached.
 */
export function cloudflarePages({ base, page }: Site): Files {
  return {
    _headers: keepForever(`${base}assets/*`),
    "assets/404.html": NOT_FOUND,
    ...(base !== "/" && { "404.html": page }),
  };
}

/** GitHub Pages has no rules at all, but shows this page for any unknown path. */
export function githubPages({ page }: Site): Files {
  return { "404.html": page };
}

function keepForever(path: string): string {
  return `${path}\n  Cache-Control: ${FOREVER}\n`;
}

/** Where a header goes by path alone, one for assets/* would make browsers keep a 404 too. These files exist. */
function assetsOf({ base, page }: Site): string[] {
  const named = page.match(/(?<=["']|["']\.\/)assets\/[\w./~@-]+(?=["'])/g) ?? [];
  return [...new Set(named)].map((file) => base + file);
}

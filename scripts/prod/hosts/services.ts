// Hosting services. Their rules have no regular expressions, so each comes as close as it can.
import { encodePath } from "../../base/paths.ts";
import { type Deployment, FOREVER, MIME_TYPES, mostUsed, ownAssets, REVALIDATE } from "./deployment.ts";

type Files = Record<string, string>;

const NOT_FOUND =
  '<!doctype html>\n<html lang="en">\n<title>Not found</title>\n<h1>Not found</h1>\n</html>\n';

const COMMON_EXTENSIONS =
  "css csv gif htm html ico jpeg jpg js mp3 mp4 otf pdf png svg ts ttf txt webm xml zip";

/** Azure refuses a configuration over 20 KB. */
const MOST_AZURE_ROUTES = 80;
/** Cloudflare takes 100, and one is for the policy. */
const MOST_CLOUDFLARE_RULES = 99;

export function azureStaticWebApps(site: Deployment): Files {
  const { base } = site;
  const extensions = [...COMMON_EXTENSIONS.split(" "), ...MIME_TYPES.map(([extension]) => extension)];
  const config = {
    routes: hashedPaths(site, MOST_AZURE_ROUTES).map((route) => ({
      route,
      headers: { "Cache-Control": FOREVER },
    })),
    navigationFallback: {
      rewrite: `${base}index.html`,
      exclude: [`${base}assets/*`, `${base}*.{${extensions.sort().join()}}`],
    },
    globalHeaders: { "Cache-Control": REVALIDATE, ...site.headers },
    mimeTypes: Object.fromEntries(MIME_TYPES.map(([extension, type]) => [`.${extension}`, type])),
  };
  return { "staticwebapp.config.json": `${JSON.stringify(config, null, 2)}\n` };
}

/** A file that exists wins over these rules, and Netlify has everything revalidated unless told otherwise. */
export function netlify(site: Deployment): Files {
  const { base } = site;
  return {
    _redirects: `${base}assets/* ${base}assets/404.html 404\n${base}* ${base}index.html 200\n`,
    _headers: headersFile(site, hashedPaths(site)),
    "assets/404.html": NOT_FOUND,
  };
}

/**
 * A rewrite would hide files that exist. Instead, Cloudflare answers an unknown path with the nearest
 * 404.html, or with the site's top page if there is none. It never lets a 404 be cached.
 */
export function cloudflarePages(site: Deployment): Files {
  const { base, page } = site;
  const kept = ownAssets(site).length > 0 ? hashedPaths(site, MOST_CLOUDFLARE_RULES) : [`${base}assets/*`];
  return {
    _headers: headersFile(site, kept),
    "assets/404.html": NOT_FOUND,
    ...(base !== "/" && { "404.html": page }),
  };
}

/** GitHub Pages has no rules at all, but shows this page for any unknown path. */
export function githubPages({ page }: Deployment): Files {
  return { "404.html": page };
}

function headersFile({ base, headers }: Deployment, kept: string[]): string {
  const lines = Object.entries(headers).map(([name, value]) => `  ${name}: ${value}\n`);
  const forAll = lines.length > 0 ? `${base}*\n${lines.join("")}` : "";
  return forAll + kept.map((path) => `${path}\n  Cache-Control: ${FOREVER}\n`).join("");
}

/** Where a header goes by path alone, one for assets/* would make browsers keep a 404 too. These files exist. */
function hashedPaths(site: Deployment, limit?: number): string[] {
  return mostUsed(site, limit).map((file) => site.base + encodePath(file));
}

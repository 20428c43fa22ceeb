// Hosting services. Their rules have no regular expressions, so each comes as close as it can.
import { encodePath } from "../base/paths.ts";
import {
  type Deployment,
  FOREVER,
  hashedFilesByPriority,
  hashedFolder,
  mimeTypes,
  ownAssets,
  REVALIDATE,
  sourceTypes,
} from "./deployment.ts";
import { AZURE_MARK } from "./generated.ts";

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
  const folder = hashedFolder(site);
  const extensions = [...COMMON_EXTENSIONS.split(" "), ...mimeTypes(site).map(([extension]) => extension)];
  const kept = hashedPaths(site, MOST_AZURE_ROUTES).map((route) => ({
    route,
    headers: { "Cache-Control": FOREVER },
  }));
  const config = {
    routes: [...kept, ...(site.isUnbuilt ? [{ route: base + AZURE_MARK, statusCode: 404 }] : [])],
    navigationFallback: {
      rewrite: `${base}index.html`,
      exclude: [`${base}${folder}*`, `${base}*.{${[...new Set(extensions)].sort().join()}}`],
    },
    globalHeaders: { "Cache-Control": REVALIDATE, ...site.headers },
    mimeTypes: Object.fromEntries(mimeTypes(site).map(([extension, type]) => [`.${extension}`, type])),
  };
  return { "staticwebapp.config.json": `${JSON.stringify(config, null, 2)}\n` };
}

/** A file that exists wins over these rules, and Netlify has everything revalidated unless told otherwise. */
export function netlify(site: Deployment): Files {
  const { base } = site;
  const folder = hashedFolder(site);
  return {
    _redirects: `${base}${folder}* ${base}${folder}404.html 404\n${base}* ${base}index.html 200\n`,
    _headers: headersFile(site, hashedPaths(site)),
    [`${folder}404.html`]: NOT_FOUND,
  };
}

/**
 * A rewrite would hide files that exist. Instead, Cloudflare answers an unknown path with the nearest
 * 404.html, or with the site's top page if there is none. It never lets a 404 be cached.
 */
export function cloudflarePages(site: Deployment): Files {
  const { base, page } = site;
  const folder = hashedFolder(site);
  const kept =
    site.isUnbuilt || ownAssets(site).length > 0
      ? hashedPaths(site, MOST_CLOUDFLARE_RULES - sourceTypes(site).length)
      : [`${base}${folder}*`];
  return {
    _headers: headersFile(site, kept),
    [`${folder}404.html`]: NOT_FOUND,
    ...(base !== "/" && { "404.html": page }),
  };
}

/** GitHub Pages has no rules at all, but shows this page for any unknown path. */
export function githubPages({ page }: Deployment): Files {
  return { "404.html": page };
}

function headersFile(site: Deployment, kept: string[]): string {
  const { base, headers } = site;
  const lines = Object.entries(headers).map(([name, value]) => `  ${name}: ${value}\n`);
  const forAll = lines.length > 0 ? `${base}*\n${lines.join("")}` : "";
  const types = sourceTypes(site).map(
    ([extension, type]) => `${base}*.${extension}\n  Content-Type: ${type}\n`,
  );
  return forAll + types.join("") + kept.map((path) => `${path}\n  Cache-Control: ${FOREVER}\n`).join("");
}

/** Where a header goes by path alone, one for assets/* would make browsers keep a 404 too. These files exist. */
function hashedPaths(site: Deployment, limit?: number): string[] {
  return hashedFilesByPriority(site, limit).map((file) => site.base + encodePath(file));
}

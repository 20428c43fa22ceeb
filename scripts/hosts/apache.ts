import {
  type Deployment,
  FOREVER,
  HAS_EXTENSION,
  hashedFolder,
  hashedLookalikes,
  hashedPattern,
  mimeTypes,
  REVALIDATE,
  sourceTypes,
} from "./deployment.ts";

export function apache(site: Deployment): Record<string, string> {
  const { base, headers } = site;
  const cache = (value: string, pattern: string): string =>
    `Header set Cache-Control "${value}" "expr=%{REQUEST_URI} =~ m#^${pattern}#"`;
  const sent = [
    `Header set Cache-Control "${REVALIDATE}"`,
    cache(FOREVER, apachePattern(base) + hashedPattern(site)),
    ...hashedLookalikes(site).map((file) => cache(REVALIDATE, `${apachePattern(base + file)}$`)),
    // Appended, so that a policy of the server's own still holds.
    ...Object.entries(headers).map(
      ([name, value]) => `Header append ${name} "${value.replaceAll("%", "%%")}"`,
    ),
  ];
  const rules = `# Needs mod_rewrite, mod_headers and "AllowOverride FileInfo".
RewriteEngine On

RewriteCond %{REQUEST_FILENAME} !-f
RewriteRule ^${hashedFolder(site)} - [R=404,L]

# A path that has no extension, and is neither a file nor a page, is a route.
RewriteCond %{REQUEST_FILENAME} !-f
RewriteCond %{REQUEST_FILENAME}/index.html !-f
RewriteRule !${HAS_EXTENSION} ${base}index.html [L]

# Without "always", these are not sent with a 404.
${sent.join("\n")}

${mimeTypes(site)
  .map(([extension, type]) => `AddType ${type} .${extension}`)
  .join("\n")}
`;
  return { ".htaccess": rules + (site.isUnbuilt ? compression(site) : "") };
}

function compression(site: Deployment): string {
  return `
<IfModule mod_deflate.c>
  AddOutputFilter DEFLATE css js json ${sourceTypes(site)
    .map(([extension]) => extension)
    .join(" ")}
  # Apache adds "-gzip" to an ETag and then fails to know it, so that every visit would download all sources.
  RequestHeader edit* If-None-Match "-gzip" ""
</IfModule>
`;
}

/** A pattern for just this path, in which no sign means anything to Apache. */
function apachePattern(path: string): string {
  return path.replace(/[^\w/-]/gu, (sign) => Buffer.from(sign).toString("hex").replace(/../g, "\\x$&"));
}

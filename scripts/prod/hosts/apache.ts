import { FOREVER, HAS_EXTENSION, MIME_TYPES, REVALIDATE, type Site } from "./site.ts";

export function apache({ base }: Site): Record<string, string> {
  const rules = `# Needs mod_rewrite, mod_headers and "AllowOverride FileInfo".
RewriteEngine On

RewriteCond %{REQUEST_FILENAME} !-f
RewriteRule ^assets/ - [R=404,L]

# A path that has no extension, and is neither a file nor a page, is a route.
RewriteCond %{REQUEST_FILENAME} !-f
RewriteCond %{REQUEST_FILENAME}/index.html !-f
RewriteRule !${HAS_EXTENSION} ${base}index.html [L]

# Without "always", these are not sent with a 404.
Header set Cache-Control "${REVALIDATE}"
Header set Cache-Control "${FOREVER}" "expr=%{REQUEST_URI} -strmatch '${base}assets/*'"

${MIME_TYPES.map(([extension, type]) => `AddType ${type} .${extension}`).join("\n")}
`;
  return { ".htaccess": rules };
}

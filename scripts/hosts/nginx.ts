import { mimeDatabase } from "../base/on-demand.cjs";
import { shortHash } from "../base/files.ts";
import { escapeRegExp } from "../base/text.ts";
import {
  type Deployment,
  HAS_EXTENSION,
  hashedFolder,
  hashedLookalikes,
  hashedPattern,
  mimeTypes,
} from "./deployment.ts";

export function nginx(site: Deployment): Record<string, string> {
  const { base } = site;
  const bare = base.slice(0, -1);
  const addSlash = `
location = ${bare} {
  absolute_redirect off;
  return 301 ${base}$is_args$args;
}
`;
  const gzip = site.isUnbuilt
    ? `
  gzip on;
  gzip_vary on;
  gzip_proxied any;
  gzip_types text/plain text/css text/javascript application/javascript application/json;`
    : "";
  // A types block replaces the server's list, so it gets a location of its own.
  const types = `location ~ \\.(${mimeTypes(site)
    .map(([extension]) => extension)
    .join("|")})$ {
    types {
      ${mimeTypes(site)
        .map(([extension, type]) => `${type} ${extension};`)
        .join("\n      ")}
    }
  }`;

  const rules = `# Include this file in a server block whose root holds this folder at ${base}.
# It uses expires, because add_header in a location would drop the headers that the server block adds.
${headersFor(site)}${bare && addSlash}
location ^~ ${base} {
  expires -1;${gzip}
  absolute_redirect off;
  index index.html ${base}index.html;
  try_files $uri $uri/ ${base}index.html;

  ${types}

  # A missing file is not a route.
  location ~ ${HAS_EXTENSION} {
    try_files $uri =404;
  }
}

location ^~ ${base}${hashedFolder(site)} {
  expires -1;${gzip}
  try_files $uri =404;

  # Only a name that holds a hash of the content is kept.
  location ~ "^${escapeRegExp(base)}${hashedPattern(site)}" {
    expires 1y;
    try_files $uri =404;

    ${types.replaceAll("\n", "\n  ")}
  }

  ${types}
}
${hashedLookalikes(site)
  .map((file) => uncachedLocation(base + file))
  .join("")}
location = ${base}nginx.conf {
  return 404;
}
`;
  return { "nginx.conf": rules };
}

function uncachedLocation(path: string): string {
  return `
location = ${JSON.stringify(path)} {
  expires -1;
  types {}
  default_type ${mimeDatabase().lookup(path) || "application/octet-stream"};
}
`;
}

/** These join the server block's own headers. Outside `base` they are empty, and so are not sent. */
function headersFor({ base, headers }: Deployment): string {
  const rules = Object.entries(headers).map(([name, value], index) => {
    const variable = `$bivy_${shortHash([base])}_${index}`;
    return `
set ${variable} "";
if ($uri ~ "^${escapeRegExp(base)}") {
  set ${variable} "${value}";
}
add_header ${name} ${variable};
`;
  });
  return rules.join("");
}

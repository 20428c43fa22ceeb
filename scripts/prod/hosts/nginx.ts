import { HAS_EXTENSION, MIME_TYPES, type Site } from "./site.ts";

export function nginx({ base }: Site): Record<string, string> {
  const bare = base.slice(0, -1);
  const addSlash = `
location = ${bare} {
  absolute_redirect off;
  return 301 ${base}$is_args$args;
}
`;
  // A types block replaces the server's list, so it gets a location of its own.
  const types = `location ~ \\.(${MIME_TYPES.map(([extension]) => extension).join("|")})$ {
    types {
      ${MIME_TYPES.map(([extension, type]) => `${type} ${extension};`).join("\n      ")}
    }
  }`;

  const rules = `# Include this file in a server block whose root holds this folder at ${base}.
# It uses expires, because add_header here would drop the headers that the server block adds.
${bare && addSlash}
location ^~ ${base} {
  expires -1;
  absolute_redirect off;
  index index.html ${base}index.html;
  try_files $uri $uri/ ${base}index.html;

  ${types}

  # A missing file is not a route.
  location ~ ${HAS_EXTENSION} {
    try_files $uri =404;
  }
}

location ^~ ${base}assets/ {
  expires 1y;
  try_files $uri =404;

  ${types}
}

location = ${base}nginx.conf {
  return 404;
}
`;
  return { "nginx.conf": rules };
}

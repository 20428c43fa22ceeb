// Debian's nginx and Apache, each run from a throwaway config on a free port.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { emptyFolder, write } from "../../scripts/testing/scratch.ts";
import { startProgram } from "../support/program.ts";

/** A document root that holds a copy of `folder` at `base`, readable by a server that drops its privileges. */
export function publish(folder, base) {
  const root = emptyFolder();
  const filter = (file) => path.basename(file) !== "node_modules";
  fs.cpSync(folder, path.join(root, base), { recursive: true, filter });
  for (const name of ["", ...fs.readdirSync(root, { recursive: true })])
    fs.chmodSync(path.join(root, name), 0o755);
  return root;
}

/** Each serves `root` until test `t` ends, with the rules published at `base` if any, and gives its origin. */
export const SERVERS = {
  nginx: (t, root, base) =>
    start(t, "nginx", (home, port) => {
      const rules = path.join(root, base, "nginx.conf");
      const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
      const config = `daemon off;
        pid "${home}/pid";
        events {}
        http {
          include /etc/nginx/mime.types;
          default_type application/octet-stream;
          access_log off;
          ${temporary.map((name) => `${name}_temp_path "${home}/${name}";`).join("\n")}
          server {
            listen 127.0.0.1:${port};
            root "${root}";
            add_header X-Site-Wide kept;
            ${fs.existsSync(rules) ? `include "${rules}";` : ""}
          }
        }`;
      return { config, args: ["-e", "stderr", "-p", home, "-c", `${home}/config`] };
    }),

  apache: (t, root) =>
    start(t, "apache2", (home, port) => {
      const modules = [
        "mpm_event",
        "authz_core",
        "dir",
        "autoindex",
        "mime",
        "rewrite",
        "headers",
        "deflate",
      ];
      const config = `${modules.map((name) => `LoadModule ${name}_module /usr/lib/apache2/modules/mod_${name}.so`).join("\n")}
        ServerName 127.0.0.1
        Listen 127.0.0.1:${port}
        User nobody
        Group nogroup
        PidFile "${home}/pid"
        ErrorLog "${home}/errors"
        TypesConfig "${home}/types"
        DocumentRoot "${root}"
        AllowEncodedSlashes NoDecode
        Header set X-Site-Wide kept
        <Directory "${root}">
          Options Indexes FollowSymLinks
          AllowOverride FileInfo
        </Directory>`;
      // As short a list as an old server's, so that the rules have to supply the rest.
      write(home, { types: "text/html html\ntext/css css\ntext/javascript js\nimage/svg+xml svg\n" });
      return { config, args: ["-d", home, "-f", `${home}/config`, "-X"] };
    }),
};

async function start(t, program, configure) {
  const home = emptyFolder();
  const { origin, server } = await startProgram(t, home, (port) => {
    const { config, args } = configure(home, port);
    write(home, { config });
    return [program, ...args];
  });
  assert.doesNotMatch(server.output, /warn/);
  return origin;
}

import { once } from "node:events";
import fs from "node:fs";
import { emptyFolder, launch, link, write } from "../../../scripts/testing/scratch.ts";
import { eventually } from "../../support/browser.ts";
import { json, mustRun, NONCE, POLICY } from "./shared.ts";

const PROPS = json('<?= json_encode(["minutes" => 5], JSON_HEX_TAG) ?>');
const STRICT = `if (isset($_GET["strict"])) header("Content-Security-Policy: ${POLICY}");`;
const command = (port, folder = "public") => [
  "php",
  "-d",
  "opcache.enable=0",
  "-S",
  `127.0.0.1:${port}`,
  "-t",
  folder,
];

export const php = {
  files: (pageWith) => ({
    "public/favicon.ico": "",
    "public/index.php": `<?php $nonce = "${NONCE}"; ${STRICT} ?>${pageWith(PROPS)}`,
  }),
  command,
};

const LARAVEL = String.raw`<?php
require "/usr/share/php/Illuminate/autoload.php";
${STRICT}
$app = new Illuminate\Foundation\Application(dirname(__DIR__));
$app->singleton(Illuminate\Contracts\Debug\ExceptionHandler::class, Illuminate\Foundation\Exceptions\Handler::class);
$kernel = $app->make(Illuminate\Foundation\Http\Kernel::class);
$app["router"]->get("{path?}", fn() => view("page", ["nonce" => "${NONCE}"]))->where("path", ".*");
$kernel->handle(Illuminate\Http\Request::capture())->send();
`;

export const laravel = {
  files: (pageWith) => ({
    "public/favicon.ico": "",
    "public/index.php": LARAVEL,
    "bootstrap/cache/.keep": "",
    "config/app.php": String.raw`<?php return ["env" => "local", "debug" => true, "aliases" => [], "providers" => [
      Illuminate\Filesystem\FilesystemServiceProvider::class, Illuminate\View\ViewServiceProvider::class]];`,
    "config/view.php": `<?php return ["paths" => [resource_path("views")], "compiled" => base_path("bootstrap/cache")];`,
    "resources/views/page.blade.php": pageWith(PROPS),
  }),
  command,
};

const wordPressConfig = (site) => `<?php
define("ABSPATH", "/usr/share/wordpress/");
define("WP_CONTENT_DIR", __DIR__ . "/wp-content");
define("WP_HOME", "http://$_SERVER[HTTP_HOST]");
define("WP_SITEURL", WP_HOME);
define("WP_DEFAULT_THEME", "classic");
define("DISABLE_WP_CRON", true);
foreach (["NAME" => "site", "USER" => "root", "PASSWORD" => "", "HOST" => "localhost:${site}/db.sock"] as $key => $value)
  define("DB_$key", $value);
$table_prefix = "wp_";
require ABSPATH . "wp-settings.php";
add_filter("pre_http_request", fn() => new WP_Error("offline"));
add_filter("pre_wp_mail", "__return_false");
`;

const wordPressInstaller = (site) => `<?php
(new mysqli("localhost", "root", "", "", 0, "${site}/db.sock"))->query("CREATE DATABASE site");
define("WP_INSTALLING", true);
$_SERVER["HTTP_HOST"] = "127.0.0.1";
require "config.php";
require ABSPATH . "wp-admin/includes/upgrade.php";
wp_install("Site", "admin", "admin@example.test", false);
update_option("active_plugins", ["timer/timer.php"]);
`;

// From 6.5 on, WordPress prints its map and modules on this hook, at the default priority.
const CLASSIC_THEME = `<?php add_action("wp_footer", function () { ?>
  <script type="importmap" id="wp-importmap">{"imports":{"@wordpress/interactivity":"/interactivity.js"}}</script>
  <script type="module">import "@wordpress/interactivity";</script>
<?php }); status_header(200); remove_action("wp_head", "print_emoji_detection_script", 7); ?>
<!doctype html><html><head><?php wp_head(); ?></head><body><?= apply_filters("the_content", "[timer]") ?><?php wp_footer(); ?></body></html>`;

/** The project is the plugin's folder. The site around it has a database of its own, with no network. */
export const wordPress = (plugin) => ({
  hasOwnMap: true,
  files: () => ({ "timer.php": plugin }),
  async prepare(t, root) {
    const site = emptyFolder();
    write(site, {
      "config.php": wordPressConfig(site),
      "install.php": wordPressInstaller(site),
      "index.php": `<?php define("WP_USE_THEMES", true); require "config.php"; wp(); require ABSPATH . "wp-includes/template-loader.php";`,
      "favicon.ico": "",
      "interactivity.js": "window.hasSiteRun = true;",
      "wp-content/themes/classic/style.css": "/* Theme Name: Classic */",
      "wp-content/themes/classic/index.php": CLASSIC_THEME,
    });
    link(root, `${site}/wp-content/plugins/timer`);
    link("/usr/share/wordpress/wp-includes", `${site}/wp-includes`);
    fs.mkdirSync(`${site}/data`);
    const database = launch(site, "/usr/sbin/mariadbd", [
      "--no-defaults",
      ...(process.getuid() === 0 ? ["--user=root"] : []),
      `--datadir=${site}/data`,
      `--socket=${site}/db.sock`,
      "--skip-networking",
      "--skip-grant-tables",
      "--innodb-log-file-size=8M",
      "--innodb-flush-log-at-trx-commit=0",
    ]);
    const closed = once(database, "close");
    t.after(() => (database.kill("SIGKILL"), closed));
    await eventually(() => {
      if (!database.output.includes("ready for connections")) throw new Error(database.output);
    }, 60_000);
    await mustRun(site, ["php", "install.php"]);
    return site;
  },
  command,
});

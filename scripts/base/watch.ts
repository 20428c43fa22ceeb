import path from "node:path";
import { type FSWatcher, watch } from "chokidar";
import { isFile } from "./files.ts";
import { isInside, relative } from "./paths.ts";

const UNEDITED = /(^|\/)(\.|(node_modules|site-packages|bivy-assets)(\/|$))|^dist(\/|$)/;
/** What copy-deps writes, as opposed to a library that was copied in by hand, such as src/vendor/lib@2/. */
const VENDORED = /(^|\/)vendor\/(bivy-loader@[^/]+|(@[^/]+\/)?[^/]+@[^/]+-[\da-f]{8})(\/|$)/;

/** Watches the files that people edit: not dotfiles, installed packages or what Bivy writes. */
export function watchProject(root: string, isWanted = (_file: string): boolean => true): FSWatcher {
  const composers = isFile(path.join(root, "vendor/autoload.php")) ? path.join(root, "vendor") : undefined;
  const isIgnored = (file: string): boolean =>
    isInside(root, file) &&
    ([UNEDITED, VENDORED].some((pattern) => pattern.test(relative(root, file))) ||
      file === composers ||
      !isWanted(file));
  // chokidar asks with forward slashes, on Windows too.
  const ignored = (file: string): boolean => isIgnored(path.normalize(file));
  return watch(root, { ignored, ignoreInitial: true, followSymlinks: false, atomic: false }).on(
    "error",
    (error) => console.warn(`Some changes may go unseen: ${(error as Error).message}`),
  );
}

// Stylesheets, with the sheets, fonts and images that they name.
import path from "node:path";
import { withPlainImageSets } from "../project/image-sets.ts";
import { fileOfUrl, isCode } from "../project/paths.ts";
import { quote, special, urlExpression } from "./code.ts";
import type { Context } from "./context.ts";
import { build } from "./esbuild.ts";
import { explain } from "./explain.ts";
import type { Job } from "./target.ts";

interface StyleOptions {
  /** The URL to write for a font or an image. */
  urlOf(file: string): string;
  onSheet?(file: string): void;
  minify?: boolean;
}

/** One sheet, with its `@import`s inlined. */
export async function bundleStyle(
  context: Context,
  entry: string,
  { urlOf, onSheet, minify }: StyleOptions,
): Promise<string> {
  const folder = context.packages.ownerOf(entry)?.folder ?? context.project.root;
  const building = build({
    entryPoints: [entry],
    absWorkingDir: folder,
    bundle: true,
    write: false,
    minify,
    logLevel: "silent",
    plugins: [
      {
        name: "styles",
        setup(build) {
          build.onResolve({ filter: /./ }, ({ path: url, importer, kind }) => {
            if (kind === "entry-point") return { path: url };
            const beside =
              url.startsWith("/") && context.packages.ownerOf(importer)
                ? undefined
                : fileOfUrl(url, importer, context.project.root);
            const file = beside && findStyleFile(context, url, beside, importer, kind === "import-rule");
            if (beside && !file && !url.startsWith("/")) {
              context.warnOf(
                importer,
                `Cannot find "${url}", named by ${context.nameOf(importer)}.\nA browser that needs it will get a 404.`,
              );
            }
            if (!file) return { path: url, external: true };
            if (kind === "import-rule") return { path: file };
            const shipped = urlOf(file);
            return {
              path: shipped + ((shipped.startsWith("data:") ? /#.*/ : /[?#].*/).exec(url)?.[0] ?? ""),
              external: true,
            };
          });
          build.onLoad({ filter: /./ }, ({ path: file }) => {
            onSheet?.(file);
            return { contents: withPlainImageSets(context.inputs.text(file)), loader: "css" };
          });
        },
      },
    ],
  });
  return (await explain(context, folder, building)).outputFiles[0]!.text;
}

function findStyleFile(
  { resolver, inputs }: Context,
  url: string,
  beside: string,
  importer: string,
  isSheet: boolean,
): string | undefined {
  if (inputs.isFile(beside)) return beside;
  const name = url.replace(/^~|[?#].*/g, "");
  const found = [name, `./${name}`].map((specifier) => resolver.fileOf(specifier, importer));
  return found.find((file) => file && (!isSheet || file.endsWith(".css")));
}

/** Every other file that a browser fetches for a sheet. */
export async function filesOfStyle(context: Context, entry: string): Promise<string[]> {
  const files = new Set<string>();
  await bundleStyle(context, entry, {
    urlOf: (file) => (files.add(file), path.basename(file)),
    onSheet: (file) => files.add(file),
  });
  return [...files].filter((file) => file !== entry).sort();
}

/** A package may read where one image is from its CSS, and then ask for others in that folder by name. */
function namedBeside(context: Context, asset: string): string[] {
  const owner = context.packages.ownerOf(asset);
  const entry = owner && context.resolver.fileOf(owner.name, asset);
  const code = entry && isCode(entry) ? context.inputs.text(entry) : "";
  const isNamed = (file: string): boolean => code.includes(path.basename(file));
  return isNamed(asset)
    ? context.inputs.list(path.dirname(asset)).filter((file) => isNamed(file) && !isCode(file))
    : [];
}

/** A module that adds a sheet to the page, or with `with { type: "css" }` exports it. */
export async function convertStyle(
  { context, target }: Job,
  file: string,
  isExported: boolean,
): Promise<string> {
  const urls = new Map<string, string>();
  const urlOf = (asset: string): string => {
    const marker = `bivy-url-${Buffer.from(context.nameOf(asset)).toString("hex")}-`;
    urls.set(marker, target.copy(asset, namedBeside(context, asset)));
    return marker;
  };
  const css = await bundleStyle(context, file, { urlOf, onSheet: target.onFile, minify: target.minify });
  // The text is put in the page, where a relative URL would be read from the wrong place.
  const quoted = css.replace(/url\((bivy-url-[^)]*)\)/g, 'url("$1")');
  const parts = quoted
    .split(/(bivy-url-[\da-f]+-)/)
    .map((part, index) => (index % 2 ? urlExpression(urls.get(part)!) : quote(part)));
  const isScoped = target.scopesStyles && !context.packages.ownerOf(file);
  const [use, from] = isExported
    ? ["makeSheet", "style"]
    : isScoped
      ? ["addScopedStyle", "scoped-style"]
      : ["addStyle", "style"];
  return `import { ${use} } from ${special("runtime", from)};\nexport default ${use}(${parts.join(" + ")}, ${quote(context.nameOf(file))});`;
}

// Stylesheets, with the sheets, fonts and images that they name.
import path from "node:path";
import { fileOfUrl, isCode } from "../../base/paths.ts";
import { withPlainImageSets } from "../../pages/image-sets.ts";
import { build } from "../esbuild.ts";
import type { Resolving } from "../resolve/resolver.ts";
import { quote, virtualSpecifier, urlExpression } from "./code.ts";
import type { Conversion } from "./conversion.ts";
import { explain } from "./explain.ts";

export type StyleTools = Resolving & Pick<Conversion, "warnings">;

interface StyleOptions {
  /** The URL to write for a font or an image. */
  urlOf(file: string): string;
  onSheet?(file: string): void;
  minify?: boolean;
}

/** One sheet, with its `@import`s inlined. */
export async function bundleStyle(
  tools: StyleTools,
  entry: string,
  { urlOf, onSheet, minify }: StyleOptions,
): Promise<string> {
  const folder = tools.packages.ownerOf(entry)?.folder ?? tools.project.root;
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
              url.startsWith("/") && tools.packages.ownerOf(importer)
                ? undefined
                : fileOfUrl(url, importer, tools.project.web);
            const file = beside && findStyleFile(tools, url, beside, importer, kind === "import-rule");
            if (beside && !file && !url.startsWith("/")) {
              tools.warnings.add(
                `Cannot find "${url}", named by ${tools.packages.nameOf(importer)}.\nA browser that needs it will get a 404.`,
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
            return { contents: withPlainImageSets(tools.inputs.text(file)), loader: "css" };
          });
        },
      },
    ],
  });
  return (await explain(tools, folder, building)).outputFiles[0]!.text;
}

function findStyleFile(
  { resolver, inputs }: Resolving,
  url: string,
  beside: string,
  importer: string,
  isSheet: boolean,
): string | undefined {
  if (inputs.isFile(beside)) return beside;
  const name = url.replace(/^~|[?#].*/g, "");
  const found = [name, `./${name}`].map((specifier) =>
    resolver.fileOf(specifier, importer, isSheet ? "style" : "import"),
  );
  return found.find((file) => file && (!isSheet || file.endsWith(".css")));
}

/** Every other file that a browser fetches for a sheet. */
export async function filesOfStyle(tools: StyleTools, entry: string): Promise<string[]> {
  const files = new Set<string>();
  await bundleStyle(tools, entry, {
    urlOf: (file) => (files.add(file), path.basename(file)),
    onSheet: (file) => files.add(file),
  });
  return [...files].filter((file) => file !== entry).sort();
}

/** A package may read where one image is from its CSS, and then ask for others in that folder by name. */
function siblingAssetsNamed(tools: Resolving, asset: string): string[] {
  const owner = tools.packages.ownerOf(asset);
  const entry = owner && tools.resolver.fileOf(owner.name, asset);
  const code = entry && isCode(entry) ? tools.inputs.text(entry) : "";
  const isNamed = (file: string): boolean => code.includes(path.basename(file));
  return isNamed(asset)
    ? tools.inputs.list(path.dirname(asset)).filter((file) => isNamed(file) && !isCode(file))
    : [];
}

/** A module that adds a sheet to the page, or with `with { type: "css" }` exports it. */
export async function convertStyle(tools: Conversion, file: string, isExported: boolean): Promise<string> {
  const urls = new Map<string, string>();
  const urlOf = (asset: string): string => {
    const marker = `bivy-url-${Buffer.from(tools.packages.nameOf(asset)).toString("hex")}-`;
    urls.set(marker, tools.output.copy(asset, siblingAssetsNamed(tools, asset)));
    return marker;
  };
  const css = await bundleStyle(tools, file, {
    urlOf,
    onSheet: tools.output.onFile,
    minify: tools.output.minify,
  });
  // The text is put in the page, where a relative URL would be read from the wrong place.
  const quoted = css.replace(/url\((bivy-url-[^)]*)\)/g, 'url("$1")');
  const parts = quoted
    .split(/(bivy-url-[\da-f]+-)/)
    .map((part, index) => (index % 2 ? urlExpression(urls.get(part)!) : quote(part)));
  const isScoped = tools.output.scopesStyles && !tools.packages.ownerOf(file);
  const [use, from] = isExported
    ? ["makeSheet", "style"]
    : isScoped
      ? ["addScopedStyle", "scoped-style"]
      : ["addStyle", "style"];
  return `import { ${use} } from ${virtualSpecifier("runtime", from)};\nexport default ${use}(${parts.join(" + ")}, ${quote(tools.packages.nameOf(file))});`;
}

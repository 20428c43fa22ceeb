// esbuild follows a package's `browser` map by itself, except for a file whose folder the package has left out.
import path from "node:path";
import type { Edit, Span } from "../../base/text.ts";
import type { Resolving } from "../resolve/resolver.ts";
import { virtualSpecifier } from "./code.ts";

type Specifier = Span & { specifier: string };

export const hasBrowserMap = ({ packages }: Resolving, file: string): boolean =>
  typeof packages.ownerOf(file)?.manifest.browser === "object";

/** Hands the specifiers that esbuild would stop at to Bivy's own resolver. */
export function remapAbsent(
  tools: Resolving,
  file: string,
  specifiersWhere: (test: (specifier: string) => boolean) => Specifier[],
): Edit[] {
  const isAbsent = (specifier: string): boolean =>
    specifier.startsWith(".") &&
    !tools.inputs.exists(path.join(file, "..", specifier, "..")) &&
    tools.resolver.resolve(specifier, file).kind !== "missing";
  const absent = hasBrowserMap(tools, file) ? specifiersWhere(isAbsent) : [];
  return absent.map(({ specifier, start, end }) => ({
    start,
    end,
    text: virtualSpecifier("resolve", specifier),
  }));
}

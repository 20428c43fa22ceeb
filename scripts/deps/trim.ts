// When the "trim" setting applies. The trimming itself is in formats/link/trim.ts.
import type { NodeEnv } from "../formats/resolve/resolver.ts";
import type { Project } from "../project/project.ts";
import type { Scan } from "../project/scan.ts";

/** The development build is whole, so that a newly imported name is there already. */
export const isTrimming = ({ project, nodeEnv }: { project: Project; nodeEnv: NodeEnv }): boolean =>
  project.settings.trim && nodeEnv === "production";

/** Code that Bivy cannot read may take any name from the import map: a module of another site, or a computed import. */
export function hasUnknownImporters(scans: Scan[]): boolean {
  return scans.some(({ modules, classicScripts, ownMap }) => {
    const own = [...modules.values(), ...classicScripts];
    const imported = own.flatMap(({ references }) =>
      references.flatMap(({ kind, specifier }) => (kind === "url" ? [] : specifier)),
    );
    const mapped = [ownMap.imports, ...Object.values(ownMap.scopes)].flatMap(Object.values);
    return (
      own.some(({ opaqueImports }) => opaqueImports.length > 0) ||
      [...imported, ...mapped].some((url) => /^(https?:)?\/\//.test(url))
    );
  });
}

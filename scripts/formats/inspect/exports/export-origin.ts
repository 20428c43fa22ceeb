// Where an exported name comes from, however often it was passed on.
import { isCode } from "../../../base/paths.ts";
import { escapeRegExp } from "../../../base/text.ts";
import type { ModuleRecord } from "../../../js/record.ts";
import type { Inspecting } from "../inspector.ts";

/** The variable `local` of an ES module. With no `local`, the module's namespace. */
export interface ExportOrigin {
  file: string;
  local?: string;
}

/** `name` may be "*". Nothing if the way leads to a script, or nowhere. */
export function originOf(tools: Inspecting, start: string, name: string): ExportOrigin | undefined {
  const { inputs, inspector, resolver } = tools;
  return inspector.once(`origin ${name} ${start}`, () => {
    const waiting = new Map([[`${name} ${start}`, { file: start, name }]]);
    for (const { file, name } of waiting.values()) {
      if (!isCode(file) || inspector.isScript(file)) continue;
      if (name === "*") return { file };
      const follow = (specifier: string, imported: string): void => {
        const next = resolver.fileOf(specifier, file);
        if (next) waiting.set(`${imported} ${next}`, { file: next, name: imported });
      };
      const { own, stars } = inspector.once(`origins ${file}`, () => {
        const { exports, stars } = inputs.record(file);
        return { own: new Map(exports.map((each) => [each.name, each])), stars };
      });
      const found = own.get(name);
      const whole = found?.local && namespaceNamed(inputs.record(file), found.local);
      if (whole) follow(whole, "*");
      else if (found?.from) follow(found.from, found.imported!);
      else if (found) return { file, local: found.local ?? name };
      else if (name !== "default") for (const specifier of stars) follow(specifier, name);
    }
  });
}

/** The specifier in `import * as local`. */
function namespaceNamed(record: ModuleRecord, local: string): string | undefined {
  const mayBeOne = new RegExp(`\\*\\s*as\\s+${escapeRegExp(local)}(?![\\w$])`).test(record.code);
  return mayBeOne ? record.imports.find(({ namespace }) => namespace === local)?.specifier : undefined;
}

/** The same for `path[0]`, and for each further name of `path` for as long as it is the member of a namespace. */
export function originsAlong(tools: Inspecting, file: string, path: string[]): ExportOrigin[] {
  const origins: ExportOrigin[] = [];
  for (const name of path) {
    const origin = originOf(tools, origins.at(-1)?.file ?? file, name);
    if (origin) origins.push(origin);
    if (!origin || origin.local) break;
  }
  return origins;
}

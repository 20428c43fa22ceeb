import path from "node:path";
import type { API } from "typescript/async";
import { findUp, isFile } from "../base/files.ts";
import { addedOptions } from "../check/added-options.ts";
import { configOf } from "../check/check-project.ts";

/**
 * The configs around a file that `typecheck` would add to, each with its new text. Those in `seen` are passed over.
 * A faulty one stays as it is, for TypeScript to report.
 */
export async function configsFor(
  api: API<true>,
  file: string,
  seen: Set<string>,
): Promise<Map<string, string>> {
  const texts = new Map<string, string>();
  const nearest = findUp(file, "tsconfig.json") ?? findUp(file, "jsconfig.json");
  const pending = nearest ? [nearest] : [];
  for (const config of pending) {
    if (seen.has(config) || !isFile(config)) continue;
    seen.add(config);
    const { config: json, error } = await api.readConfigFile(config);
    if (error) continue;
    const { errors, options, projectReferences = [] } = await api.parseConfigFile(config);
    pending.push(...projectReferences.map(configOf));
    const added = await addedOptions(
      api,
      path.dirname(findUp(config, "package.json") ?? config),
      config,
      options,
    );
    // A config that is open costs TypeScript a project of its own, and most need nothing that an editor would miss.
    const isNew = ([key, value]: [string, unknown]): boolean =>
      key !== "noEmit" && value !== options[key as keyof typeof options];
    if (errors.length > 0 || !Object.entries(added).some(isNew)) continue;
    const written = json as { compilerOptions?: object };
    texts.set(
      config,
      JSON.stringify({ ...written, compilerOptions: { ...written.compilerOptions, ...added } }),
    );
  }
  return texts;
}

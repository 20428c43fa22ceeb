// Signs that a package fetches files from a folder which only the page can tell it, as Pyodide and Cesium do.
import path from "node:path";
import { memberReadFrom } from "../../../js/nodes.ts";
import { ModuleRecord } from "../../../js/record.ts";
import type { Resolving } from "../../resolve/resolver.ts";

/** The package's file, and in it the name of a wasm file beside it, or of a global that gives the folder's URL. */
export type HiddenFiles = { user: string } & ({ wasm: string } | { global: string });

export const BASE_URL_GLOBAL: RegExp = /\b[A-Z][A-Z\d_]*_(?:BASE_?(?:URL|PATH)|ASSETS?_?PATH)\b/g;

export const mayHideFiles = (code: string): boolean =>
  /\.wasm["'`]|_(BASE_?(URL|PATH)|ASSETS?_?PATH)\b/.test(code);

export function hiddenFilesOf({ inputs }: Pick<Resolving, "inputs">, user: string): HiddenFiles[] {
  const { wasm, globals } = inputs.derive("hidden files", user, assetHintsIn);
  const beside = wasm
    .map((name) => path.join(path.dirname(user), name))
    .filter((file) => inputs.isFile(file));
  return [...beside.map((file) => ({ user, wasm: file })), ...globals.map((global) => ({ user, global }))];
}

function assetHintsIn({ strings, syntax }: ModuleRecord): { wasm: string[]; globals: string[] } {
  const ofWindow = ["window", "self", "globalThis"].flatMap((name) => syntax.globals.get(name) ?? []);
  const read = [...syntax.globals.keys(), ...ofWindow.flatMap((use) => memberReadFrom(use) ?? [])];
  return {
    wasm: [...new Set(strings.filter((text) => /^[\w./-]+\.wasm$/.test(text)))],
    globals: [...new Set(read.filter((name) => name.match(BASE_URL_GLOBAL)))],
  };
}

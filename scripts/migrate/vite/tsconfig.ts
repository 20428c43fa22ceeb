// Makes tsconfig.json accept full file names, and forget Vite's types and the aliases that are gone.
import path from "node:path";
import { assignsFields } from "../../advice/code/class-fields.ts";
import { optionsOf, rewriteOfAlias } from "../../advice/imports/aliases.ts";
import { withItsLine } from "../../advice/imports/statements.ts";
import { isCode, relative } from "../../base/paths.ts";
import { applyEdits } from "../../base/text.ts";
import { readModule } from "../../js/record.ts";
import { specifiersWithTypes } from "../../js/specifiers-with-types.ts";
import { isRecord } from "../../js/static-value.ts";
import type { Draft } from "../draft.ts";
import { parseJsonc, withValue } from "../jsonc.ts";

const VITES_TYPES = /^(vite\/|vite-plugin-)/;

/** `isNewer` says that the project gets a TypeScript whose defaults are stricter. */
export function updateTsconfig(draft: Draft, jsxImportSource: string | undefined, isNewer: boolean): void {
  const [main, app, node] = ["tsconfig.json", "tsconfig.app.json", "tsconfig.node.json"].map(draft.at) as [
    string,
    string,
    string,
  ];
  const read = (file: string): Record<string, unknown> =>
    (draft.has(file) && parseJsonc(draft.read(file))) || {};
  const file = [main, draft.at("jsconfig.json")].find((each) => Object.keys(read(each)).length > 0);
  if (!file) return;

  // Vite's templates have one config for the app, one for vite.config.ts, and one that only names the two.
  const references = [read(file).references ?? []]
    .flat()
    .map((each) => draft.at(isRecord(each) ? `${each.path}` : "."));
  const isOnlyForVite = [read(node).include].flat().every((each) => `${each}`.startsWith("vite.config."));
  const isSplit =
    references.includes(app) &&
    references.every((each) => each === app || (each === node && isOnlyForVite)) &&
    !`${read(app).extends}`.endsWith("/tsconfig.json");
  let text = draft.read(isSplit ? app : file);
  if (isSplit) draft.remove(app);
  if (references.includes(node) && isOnlyForVite) {
    draft.remove(node);
    const others = references
      .filter((each) => each !== node)
      .map((each) => ({ path: `./${relative(draft.root, each)}` }));
    if (!isSplit) text = withValue(text, ["references"], others.length > 0 ? others : undefined);
  }

  const own = (parseJsonc(text)!.compilerOptions ?? {}) as Record<string, unknown>;
  const inherited = optionsOf(isSplit ? app : file);
  const types = Array.isArray(own.types)
    ? own.types.filter((each) => !VITES_TYPES.test(`${each}`))
    : undefined;
  const changes: Record<string, unknown> = {
    baseUrl: undefined,
    paths: undefined,
    ...(jsxImportSource && { jsxFactory: undefined, jsxFragmentFactory: undefined, jsx: "react-jsx" }),
    ...(jsxImportSource && jsxImportSource !== "react" && !own.jsxImportSource && { jsxImportSource }),
    ...(file === main && {
      types,
      importsNotUsedAsValues: undefined,
      preserveValueImports: undefined,
      ...(own.esModuleInterop === false && { esModuleInterop: undefined }),
      ...(isNewer && { strict: own.strict ?? inherited.strict ?? false }),
      ...(/^es[35]$/i.test(`${own.target}`) && { target: "es2020" }),
      ...(!/^(esnext|preserve)$/i.test(`${own.module}`) && { module: "esnext" }),
      ...(!/^bundler$/i.test(`${own.moduleResolution}`) && { moduleResolution: "bundler" }),
      ...(!own.emitDeclarationOnly && { noEmit: true }),
      noUncheckedSideEffectImports: false,
      verbatimModuleSyntax: true,
      allowImportingTsExtensions: true,
    }),
  };
  // What `paths` says of packages, as of React's types under Preact, still holds. So does all of it for tests elsewhere.
  const { paths = {}, baseUrl } = inherited;
  const isInUse = usesAliases(draft);
  const kept = Object.entries({ ...paths, ...(baseUrl && { "*": [path.join(baseUrl, "*")] }) })
    .map(([key, targets]) => [key, targets.map((each) => `./${relative(draft.root, each)}`)] as const)
    .filter(([, targets]) => isInUse || `${targets}`.includes("node_modules/"));
  if (kept.length > 0) changes.paths = Object.fromEntries(kept);
  for (const [key, value] of Object.entries(changes)) text = withValue(text, ["compilerOptions", key], value);
  draft.write(file, text);

  if (file !== main || !assignsFields(inherited)) return;
  const cause = inherited.useDefineForClassFields === false ? "useDefineForClassFields" : "target";
  draft.note(
    "config",
    draft.source(file),
    Math.max(0, text.indexOf(`"${cause}"`)),
    `${cause === "target" ? 'has a "target" that implies' : "has"} "useDefineForClassFields": false, and browsers always define fields.`,
    "Those of subclasses that only give a type now say declare. If a field's value was meant to go through a setter, as in Lit, assign it in the constructor. Then set the option to true.",
  );
}

function usesAliases(draft: Draft): boolean {
  const files = [...draft.names].filter(isCode).map(draft.at).filter(draft.has);
  const imports = files.flatMap((file) => specifiersWithTypes(file, draft.read(file)));
  return [...new Set(imports.map(({ specifier }) => specifier))].some(
    (each) => !each.startsWith("#") && !draft.isPackage(each) && rewriteOfAlias(draft.project, each),
  );
}

/** Takes out `/// <reference types="vite/client" />`, and the file if it had nothing else. */
export function dropVitesTypes(draft: Draft): void {
  for (const file of [...draft.names]
    .filter((name) => name.endsWith(".d.ts"))
    .map(draft.at)
    .filter(draft.canEdit, draft)) {
    const { code, comments } = readModule(file, draft.read(file));
    const directives = comments.filter(({ value }) =>
      VITES_TYPES.test(/^\/\s*<reference\s+types=["'](.*?)["']/.exec(value)?.[1] ?? ""),
    );
    if (directives.length === 0) continue;
    const text = applyEdits(
      code,
      directives.map((each) => ({ ...withItsLine(code, each), text: "" })),
    );
    if (text.trim()) draft.write(file, text);
    else draft.remove(file);
  }
}

// What JSX calls, where only a bundler or its plugin would find that.
import { isAbsoluteUrl, isBare } from "../../base/paths.ts";
import { firstJsxIn, jsxOptionsIn } from "../../project/jsx-imports.ts";
import type { Module } from "../../project/module.ts";
import type { Finding } from "../finding.ts";

export function* checkJsx(key: string, module: Module): Generator<Finding> {
  const { record } = module;
  const options = jsxOptionsIn(key, record);
  if (!options || !record.hasJsx) return;
  if (options.runtime === "automatic") {
    if (isBare(options.importSource) || isAbsoluteUrl(options.importSource)) return;
    return yield {
      rule: "jsx-import-source",
      isError: true,
      source: module,
      offset: firstJsxIn(record)!,
      what: (at) => `The JSX at ${at} imports from "${options.importSource}", which cannot be a path.`,
      remedy:
        'Write "#jsx" as its jsxImportSource, and add to package.json: "imports": { "#jsx/jsx-runtime": "./src/jsx-runtime.ts" }',
    };
  }
  const hasFragment = record.syntax.nodesOf("JSXFragment").length > 0;
  const used = hasFragment ? [options.factory, options.fragment] : [options.factory];
  for (const name of new Set(used.map((each) => each.split(".")[0]!))) {
    // Code that names it as a global has it from a script.
    if (
      /^(['"]|(this|null)$)/.test(name) ||
      record.syntax.topLevel.has(name) ||
      record.usesOfGlobal(name).length > 0
    )
      continue;
    yield {
      rule: "jsx-factory",
      source: module,
      offset: firstJsxIn(record)!,
      what: (at) => `The JSX at ${at} needs "${name}", which that file does not import.`,
      remedy: 'Import it, or set "jsx": "react-jsx" in tsconfig.json, with no @jsx pragma in the file.',
    };
  }
}

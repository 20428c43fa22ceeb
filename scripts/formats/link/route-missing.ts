import { isBuiltin } from "node:module";
import type { OnResolveResult } from "esbuild";
import { relative } from "../../base/paths.ts";
import { quote, virtualSpecifier } from "../convert/code.ts";
import { HERE } from "../convert/explain.ts";
import type { Missing } from "../resolve/missing.ts";
import type { Bundler } from "./bundler.ts";
import { virtualModule } from "./generated.ts";

/** An import that leads nowhere is an error if it is sure to be needed, and else a module that throws if it is. */
export async function routeMissing(
  bundler: Bundler,
  missing: Missing,
  importer: string,
  written: string,
  kind: string,
): Promise<OnResolveResult> {
  if (/^(node:)?process$/.test(written) && bundler.packages.ownerOf(importer)) {
    return virtualModule(
      "process",
      () => `module.exports = require(${virtualSpecifier("runtime", "node")}).process;`,
    );
  }
  const { missingImportSeverity } = await import("../inspect/missing-severity.ts");
  const isAmd =
    bundler.packages.ownerOf(importer) && (await bundler.inspector.factsOf(importer))?.format === "amd";
  const severity = missingImportSeverity(bundler, written, importer, kind);
  // An AMD id is whatever its author's loader was set up to find.
  const alias = isAmd
    ? `\nOr say what "${written}" stands for, or false for nothing, in the "alias" setting.`
    : "";
  if (severity === "certain")
    return { errors: [{ text: bundler.lookups.describeMissing(missing, HERE) + alias }] };
  if (severity === "possible") {
    const warning =
      bundler.lookups.describeMissing(missing, relative(bundler.project.root, importer)) + alias;
    bundler.warnings.add(warning.replace("\n", " Code that uses it will throw.\n"));
  }

  const name = `missing:${written}:${bundler.packages.nameOf(importer)}`;
  const message = quote(bundler.lookups.describeMissing(missing, bundler.packages.nameOf(importer)));
  // A built-in is often required at the top of a file that never uses it.
  if (isBuiltin(written) && severity !== "caught")
    return virtualModule(
      name,
      () => `module.exports = require(${virtualSpecifier("runtime", "absent")}).absentModule(${message});`,
    );
  return virtualModule(
    name,
    () => `throw Object.assign(new Error(${message}), { code: "MODULE_NOT_FOUND" }); module.exports = {};`,
  );
}

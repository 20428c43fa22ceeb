import { isBuiltin } from "node:module";
import type { OnResolveResult } from "esbuild";
import { relative } from "../project/paths.ts";
import { quote, special } from "./code.ts";
import { HERE } from "./explain.ts";
import { constant } from "./generated.ts";
import { describeMissing, harmOf, type Missing } from "./missing.ts";
import type { Job } from "./target.ts";

/** An import that leads nowhere is an error if it is sure to be needed, and else a module that throws if it is. */
export async function routeMissing(
  { context }: Job,
  missing: Missing,
  importer: string,
  written: string,
  kind: string,
): Promise<OnResolveResult> {
  if (/^(node:)?process$/.test(written) && context.packages.ownerOf(importer)) {
    return constant("process", `module.exports = require(${special("runtime", "node")}).process;`);
  }
  const harm = await harmOf(context, written, importer, kind);
  if (harm === "certain") return { errors: [{ text: describeMissing(context, missing, HERE) }] };
  if (harm === "possible") {
    const warning = describeMissing(context, missing, relative(context.project.root, importer));
    context.warnOf(importer, warning.replace("\n", " Code that uses it will throw.\n"));
  }

  const name = `missing:${written}:${context.nameOf(importer)}`;
  const message = quote(describeMissing(context, missing, context.nameOf(importer)));
  // A built-in is often required at the top of a file that never uses it.
  if (isBuiltin(written) && harm !== "caught")
    return constant(
      name,
      `module.exports = require(${special("runtime", "absent")}).absentModule(${message});`,
    );
  return constant(
    name,
    `throw Object.assign(new Error(${message}), { code: "MODULE_NOT_FOUND" }); module.exports = {};`,
  );
}

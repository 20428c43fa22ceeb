// Gives one file the globals of Node that it uses, without putting them on `window`.
import type { Edit } from "../../../base/text.ts";
import type { Inspecting } from "../../inspect/inspector.ts";
import type { NodeGlobalUse } from "../../inspect/script/node-globals.ts";
import { dependsOn } from "../../resolve/packages.ts";
import { quote, virtualSpecifier } from "../code.ts";
import type { Conversion } from "../conversion.ts";

/** The specifier of the module that exports a global. */
export function sourceOfGlobal(tools: Pick<Conversion, "resolver">, name: string, file: string): string {
  const hasPolyfill = name === "Buffer" && tools.resolver.fileOf("buffer", file);
  return hasPolyfill
    ? quote("buffer")
    : virtualSpecifier("runtime", name === "Buffer" ? "no-buffer" : "node");
}

/** `process.cwd()` becomes `__node_process.cwd()`, and `prelude` declares that. */
export function supplyNodeGlobals(
  tools: Inspecting & Pick<Conversion, "warnings">,
  file: string,
  uses: NodeGlobalUse[],
  isModule: boolean,
): { prelude: string; edits: Edit[] } {
  const owner = tools.packages.ownerOf(file);
  const hasBuffer = uses.some(({ name }) => name === "Buffer") && tools.resolver.fileOf("buffer", file);
  const wantsBuffer =
    hasBuffer &&
    [tools.project.manifest, owner?.manifest ?? {}].some((manifest) =>
      dependsOn(manifest).includes("buffer"),
    );
  // Code that asks whether it runs in Node gets a true answer, unless the user chose to install Buffer.
  const supplied = uses.filter(({ name, as }) => as !== "test" || (name === "Buffer" && wantsBuffer));
  const names = [...new Set(supplied.map(({ name }) => name))];
  const testsBuffer = !wantsBuffer && uses.some(({ name, as }) => name === "Buffer" && as === "test");
  if (names.includes("Buffer") && !testsBuffer && !hasBuffer)
    tools.warnings.add(
      `${owner?.name} mentions Node's Buffer, and will throw if that code runs.\nIf it does: npm install buffer`,
    );

  const declarations = names.map((name) => {
    const from =
      name === "Buffer" && testsBuffer
        ? virtualSpecifier("runtime", "no-buffer")
        : sourceOfGlobal(tools, name, file);
    if (!isModule) return `var __node_${name} = require(${from}).${name};`;
    return `import { ${name} as __from_${name} } from ${from}; var __node_${name} = __from_${name};`;
  });
  const edits = supplied.map(({ name, as, start, end }) => ({
    start,
    end,
    text: `${as === "shorthand" ? `${name}: ` : ""}__node_${name}`,
  }));
  return { prelude: declarations.join(""), edits };
}

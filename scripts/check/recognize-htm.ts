import type { Checker, Type } from "typescript/async";

/** `preact` templates are checked in full; of those bound to another library, only the markup. */
export type Renderer = "preact" | "other";

/**
 * Says whether the tag function at a position is htm's. Going by its type follows renames and re-exports,
 * and leaves alone other functions called `html`, such as Lit's.
 */
export async function recognizeHtm(
  checker: Checker,
  file: string,
  at: number,
): Promise<Renderer | undefined> {
  const type = await checker.getTypeAtPosition(file, at);
  const [signature] = (await type?.getCallSignatures()) ?? [];
  if (!signature) return undefined;
  if (!isFrom("htm", signature.declaration?.path) && !(await isBoundByHand(checker, file, at)))
    return undefined;
  return (await holdsVNode(await signature.getReturnType())) ? "preact" : "other";
}

/** `const html = htm.bind(h) as MyTag` has the user's type, so only its source tells. */
async function isBoundByHand(checker: Checker, file: string, at: number): Promise<boolean> {
  let symbol = await checker.getSymbolAtPosition(file, at);
  if (symbol && !symbol.valueDeclaration && symbol.declarations.length > 0) {
    symbol = await checker.getAliasedSymbol(symbol).catch(() => undefined);
  }
  const declaration = await symbol?.valueDeclaration?.resolve();
  return /\bhtm\s*\.bind\b/.test(declaration?.getText() ?? "");
}

async function holdsVNode(type: Type): Promise<boolean> {
  for (const member of type.isUnionType() ? await type.getTypes() : [type]) {
    if (isFrom("preact", (await member.getSymbol())?.declarations[0]?.path)) return true;
  }
  return false;
}

function isFrom(packageName: string, file = ""): boolean {
  return file.includes(`/node_modules/${packageName}/`);
}

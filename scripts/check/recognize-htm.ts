import type { Node } from "typescript/ast";
import type { Checker, Signature, Type } from "typescript/async";

/** `preact` templates are checked in full; of those bound to another library, only the markup. */
export type Renderer = "preact" | "other";

/**
 * Says of the tag function at each position whether it is htm's. Going by its type follows renames and re-exports,
 * and leaves alone other functions called `html`, such as Lit's.
 */
export async function recognizeHtm(
  checker: Checker,
  file: string,
  positions: number[],
): Promise<(Renderer | undefined)[]> {
  if (positions.length === 0) return [];
  const types = await checker.getTypeAtPosition(file, positions);
  return Promise.all(
    types.map(async (type, index) => {
      if (!type) return undefined;
      if (!KNOWN.has(type)) KNOWN.set(type, describe(type));
      const { isHtm, renderer } = await KNOWN.get(type)!;
      return renderer && (isHtm || (await isBoundByHand(checker, file, positions[index]!)))
        ? renderer
        : undefined;
    }),
  );
}

const KNOWN = new WeakMap<Type, ReturnType<typeof describe>>();

async function describe(type: Type): Promise<{ isHtm?: boolean; renderer?: Renderer }> {
  const [signature] = await type.getCallSignatures();
  if (!signature) return {};
  const renderer = (await holdsVNode(await signature.getReturnType())) ? "preact" : "other";
  return { isHtm: await isDeclaredForHtm(signature), renderer };
}

/** By the package, or by a project's own `declare module "htm/preact"`. */
async function isDeclaredForHtm({ declaration }: Signature): Promise<boolean> {
  if (isFrom("htm", declaration?.path)) return true;
  if (!declaration?.path.endsWith(".d.ts") || declaration.path.includes("/node_modules/")) return false;
  let node: Node | undefined = await declaration.resolve();
  while (node?.parent?.parent) node = node.parent;
  return /^htm(\/|$)/.test((node as { name?: { text?: string } } | undefined)?.name?.text ?? "");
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

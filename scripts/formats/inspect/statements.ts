// What a module takes from one specifier. A large package asks this of hundreds of files, mostly with the same few
// statements, so a lexer finds the statements, and each distinct one is parsed once.
import { isTypeScript } from "../../base/paths.ts";
import { outline } from "../../js/outline.ts";
import { importsOf, readModule, type Reference } from "../../js/references.ts";

export type Taken = Pick<Reference, "kind" | "names" | "namespace" | "local">;

const parsed = new Map<string, Taken[]>();

export async function takenFrom(specifier: string, file: string, code: string): Promise<Taken[]> {
  const statements = isTypeScript(file) ? undefined : await importsIn(code);
  if (!statements) return readModule(file, code).references.filter((each) => each.specifier === specifier);
  return statements.flatMap((each): Taken[] => {
    if (each.type === "import-meta" || each.specifier !== specifier) return [];
    if (each.type === "dynamic") return [{ kind: "dynamic", names: [] }];
    const text = code.slice(each.importStart, each.importEnd);
    if (!parsed.has(text)) parsed.set(text, importsOf(outline(text, { sourceType: "module" }).module, text));
    return parsed.get(text)!;
  });
}

async function importsIn(
  code: string,
): Promise<ReturnType<typeof import("es-module-lexer").parse>[0] | undefined> {
  const { init, parse } = await import("es-module-lexer");
  await init();
  try {
    return parse(code)[0];
  } catch {
    return undefined; // The parser will do better, or the bundler will explain.
  }
}

// What `npm start` adds to a module so that it can be swapped. Every line stays where it is.
import type { Edit } from "../../base/text.ts";
import { OWN } from "../dev-site.ts";
import { type HotModule, isComponent } from "./graph.ts";
import type { Part } from "./parts.ts";

const GAP = /(?:\s|\/\*[^]*?\*\/|\/\/.*)*/.source;
const EQUALS = new RegExp(`^${GAP}=`);
const EXPORT_DEFAULT = new RegExp(`^export${GAP}default`);

const insert = (at: number, text: string): Edit => ({ start: at, end: at, text });

/** `id` is the module's path on the site, and `ownUrl` the very address at which it was asked for. */
export function hotEdits(module: HotModule, id: string, ownUrl: string): Edit[] {
  const { code, anatomy, step, changedAt, rehookedAt } = module;
  const { parts } = anatomy;
  const names = new Set(parts.flatMap((part) => part.names));
  const values = [...names].map((name) => (name === "default" ? "default: $bivyDefault" : name));
  const components = Object.fromEntries(
    parts.filter((part) => part.mayBeComponent).map(({ key }) => [key, rehookedAt.get(key) ?? 0]),
  );
  const footer = [
    `import * as $bivy from "${OWN}hot-modules.ts";`,
    // Only a module that renders loads Preact for this, so a page's islands still wait.
    parts.some(isComponent) ? `import "${OWN}hot-components.ts";` : "",
    names.has("default") ? `import $bivyDefault from ${JSON.stringify(ownUrl)};` : "",
    `$bivy.ran(${JSON.stringify(id)}, ${step}, () => ({ ${values.join(", ")} }), ${JSON.stringify(components)});`,
  ];
  const keptFor = ({ key }: Part): string => `$bivy.kept(${JSON.stringify(id)}, ${changedAt.get(key) ?? 0})`;
  const reportsWrapped = ({ key, wrapped }: Part): Edit[] =>
    wrapped.flatMap(({ start, end }, index) => [
      insert(start, `$bivy.candidate(${JSON.stringify(id)}, "${key} ${index}", ${components[key]}, `),
      insert(end, ")"),
    ]);
  return [
    ...parts.flatMap(reportsWrapped),
    ...(step > 0 ? parts.flatMap((part) => unlessKept(part, keptFor(part))) : []),
    ...anatomy.comparedTypes.map((span) => ({
      ...span,
      text: `$bivy.typeFor(${code.slice(span.start, span.end)})`,
    })),
    insert(code.length, `\n;${footer.join("")}`),
  ];
}

/** Makes a part take its value from `kept`, the names of the module's earlier run, where a page has those. */
function unlessKept({ form, start, end, idEnd = end, names, text }: Part, kept: string): Edit[] {
  const [name] = names;
  if (form === "statement") return [insert(start, `if (!${kept}) `)];
  if (form === "declaration") return [insert(end, ` ${name} = ${kept}?.${name} ?? ${name};`)];
  if (form === "default") {
    // As a property's value, a function gets the name that it would have had.
    const opening = insert(start + EXPORT_DEFAULT.exec(text)![0].length, ` (${kept} ?? { default:`);
    return [opening, insert(text.endsWith(";") ? end - 1 : end, " }).default;")];
  }

  const opening = `{ ${names.join(", ")} } = ${kept} ?? `;
  const equals = EQUALS.exec(text.slice(idEnd - start));
  if (!equals) return [{ start, end, text: `${opening}{}` }];
  const valueStart = idEnd + equals[0].length;
  // `a = 1` becomes `{ a } = kept ?? { a: 1 }`, and `[a] = b` becomes `{ a } = kept ?? (([a]) => ({ a }))(b)`.
  const [before, between, after] = /^[[{]/.test(text)
    ? ["((", `) => ({ ${names.join(", ")} }))(`, ")"]
    : ["{ ", ":", " }"];
  return [
    insert(start, opening + before),
    { start: valueStart - 1, end: valueStart, text: between },
    insert(end, after),
  ];
}

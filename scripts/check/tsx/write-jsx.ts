import type { Span } from "../../base/text.ts";
import type { Outline, TaggedTemplate } from "../find-templates.ts";
import type { Attribute, Child, Hole, Tag, Text } from "../markup/template.ts";
import type { MappedCode } from "./mapped-code.ts";

/** The global namespace that jsx-types.ts declares. */
export const TYPES = "__htm";

/** The attributes that work in lower case, and that Preact declares only in mixed case. */
const LOWER_CASE = /^(on[a-z]+|imagesrcset)$/;

export interface Writer {
  out: MappedCode;
  /** Copies code, and rewrites the templates in it. */
  writeCode(span: Span): void;
  outline: Outline;
}

/**
 * Writes a template as JSX, so that TypeScript gives it the verdicts, the speed and the completions of JSX.
 *
 *     html`<${Card} title="Hi ${name}"><hr /><//>`
 *     html`${void [<Card title={`${"Hi "}${(name)}`}><hr /></Card>]}`
 */
export function writeJsx(
  { out, writeCode, outline: { hasJsx, variables } }: Writer,
  template: TaggedTemplate,
  roots: Child[],
): void {
  const { chunks, shapes } = template;
  const unwritten = new Set(shapes.keys());
  const trees = [...roots];
  const spanOf = (index: number): Span => ({ start: chunks[index]!.end, end: chunks[index + 1]!.start });

  /** A variable may hold an element's name, and JSX would then demand the attributes of all that it can be. */
  function nameOf({ index }: Hole): string | undefined {
    const { jsxName } = shapes[index]!;
    return jsxName && !variables.has(jsxName.split(".")[0]!) ? jsxName : undefined;
  }

  function writeHole(index: number, before = "(", after = ")"): void {
    const span = spanOf(index);
    unwritten.delete(index);
    out.keepLines(span.start);
    out.write(before, span);
    writeCode(span);
    out.write(after, { start: span.end, end: span.end + 1 });
  }

  function writeValue(value: Text | Hole): void {
    if (value.kind === "hole") return writeHole(value.index);
    out.keepLines(value.at);
    out.write(quote(value.text), {
      start: value.at,
      end: value.at + Math.max(0, `${value.text}\n`.indexOf("\n")),
    });
  }

  /** A name that is written with escapes, or that JSX does not allow, has a stand-in. */
  function writeName(name: string, start: number, allowed: string): void {
    const span = { start, end: start + name.length };
    if (name === allowed && out.source.startsWith(name, start)) out.copy(span);
    else out.write(allowed, span);
  }

  function writeTag(tag: Tag): void {
    const { name, at } = tag;
    const bracket = { start: at, end: at + 1 };
    out.keepLines(at);
    if (typeof name === "string") {
      const allowed = /^[A-Z]\w*(\.\w+)+$/.test(name) ? name : jsxName(name);
      const isCustom = !name || name.includes("-");
      const hasLowerCase =
        !isCustom && tag.attributes.some((each) => each.kind === "named" && LOWER_CASE.test(each.name));
      const prefix = (hasJsx || hasLowerCase) && !/^[A-Z]/.test(name) ? `${TYPES}.elements.` : "";
      out.write(`<${prefix}`, bracket);
      if (name && !(prefix && isCustom)) {
        writeName(name, at + 1, allowed);
        return writeRest(tag, prefix + allowed);
      }
      const standIn = prefix ? "custom" : "any-element";
      out.copy({ start: at + 1, end: at + 1 });
      out.write(standIn, { start: at + 1, end: at + 1 + name.length });
      return writeRest(tag, prefix + standIn);
    }
    const component = nameOf(name);
    if (component) {
      out.write("<", bracket);
      writeHole(name.index, "", " ");
      return writeRest(tag, component);
    }
    // JSX takes only a name, so an assertion gives the expression's type to one.
    const slot = `${TYPES}.slots.$${at}`;
    out.write(`(${TYPES}.fill(`, bracket);
    out.scaffold(`${slot},`);
    writeHole(name.index, "(", ")),");
    out.write("<", bracket);
    out.write(`${slot} `, spanOf(name.index));
    writeRest(tag, slot);
    out.write(")");
  }

  function writeRest({ name, attributes, children, isClosed, end }: Tag, endName: string): void {
    const isComponent = typeof name !== "string";
    // An unclosed tag has been reported, and what it holds is a guess. A stray space is no unknown prop.
    const isGuess = isComponent && !isClosed;
    const isSpace =
      isComponent && children.length === 1 && children[0]!.kind === "text" && !children[0]!.text.trim();
    if (isGuess || isSpace) out.scaffold(`{...{key:0,children:${isGuess ? `${TYPES}.anything` : '" "'}}}`);
    if (isGuess) trees.push(...children);
    for (const attribute of attributes) writeAttribute(attribute, isComponent);
    out.blank(end);
    if (isGuess || isSpace || children.length === 0) return out.write("/>");
    out.write(">");
    for (const child of children) {
      out.keepLines(child.at);
      const isPlain = child.kind === "tag" && (typeof child.name === "string" || nameOf(child.name));
      if (!isPlain) out.write("{");
      writeChild(child);
      if (!isPlain) out.write("}");
    }
    out.scaffold(`</${endName}>`);
  }

  function writeAttribute(attribute: Attribute, isOfComponent: boolean): void {
    if (attribute.kind === "spread") {
      out.blank(attribute.at - "...$".length);
      return writeHole(
        attribute.hole.index,
        isOfComponent ? " {...(" : ` {...${TYPES}.spread((`,
        isOfComponent ? ")}" : "))}",
      );
    }
    const { name, parts, at } = attribute;
    const [first] = parts;
    if (name.startsWith("{")) return; // JSX's spread, which has been reported.
    out.blank(at);
    if (!/\s/.test(out.source[at - 1]!)) out.write(" ");
    // Like a name with a hyphen, `xlink:href` needs no declaration.
    if (name.includes(":") || (name.includes("-") && name !== jsxName(name))) {
      out.write(`{...{${quote(name)}:`, { start: at, end: at + name.length });
      writeParts(parts);
      return out.write("}}");
    }
    writeName(name, at, jsxName(name));
    if (!first) return;
    if (
      parts.length === 1 &&
      first.kind === "text" &&
      !first.text.includes('"') &&
      out.source.startsWith(first.text, first.at)
    ) {
      out.write('="');
      out.copy({ start: first.at, end: first.at + first.text.length });
      return out.write('"');
    }
    const isRef =
      name === "ref" && !isOfComponent && !(first.kind === "hole" && shapes[first.index]!.parameters);
    out.write(isRef ? `={${TYPES}.ref(` : "={");
    writeParts(parts);
    out.write(isRef ? ")}" : "}");
  }

  function writeParts(parts: (Text | Hole)[]): void {
    if (parts.length < 2) return parts[0] ? writeValue(parts[0]) : out.write("true");
    out.write("`");
    for (const part of parts) {
      out.write("${");
      writeValue(part);
      out.write("}");
    }
    out.write("`");
  }

  const writeChild = (child: Child): void => (child.kind === "tag" ? writeTag(child) : writeValue(child));

  // It stays a tagged template, so its type does not change. TypeScript checks what follows `void` later,
  // so a component that renders itself needs no return type.
  out.write("`${void [", { start: chunks[0]!.start, end: chunks[0]!.start + 1 });
  for (const tree of trees) {
    writeChild(tree);
    out.write(",");
  }
  // htm ignores an expression in a comment or an end tag, but it still uses its variables.
  for (const index of unwritten) writeHole(index, "(", "),");
  const { end } = chunks.at(-1)!;
  out.keepLines(end);
  out.write("]}`", { start: end - 1, end });
}

const jsxName = (name: string): string => name.replace(/^[^\p{ID_Start}$]|[^\p{ID_Continue}$-]/gu, "_");

/** A string literal that takes up no line. */
const quote = (text: string): string => JSON.stringify(text).replace(/[\u2028\u2029]/g, " ");

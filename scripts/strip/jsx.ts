// JSX becomes calls, line for line. Only the markup is written anew: what stands in braces stays where it is.
//   <a href={url}>Hi</a>   →   _jsx("a", { href: url, children: "Hi" })
import type { JSXAttribute, JSXElement, JSXFragment, JSXOpeningElement, Node, Program } from "@babel/types";
import type { JsxOptions } from "../base/jsx.ts";
import type { EditBuffer } from "./edit-buffer.ts";
import { valueOfText } from "./jsx-text.ts";
import { siteAt } from "./links.ts";
import type { ImportSite } from "./plan.ts";
import { walk } from "./tree.ts";

type Element = JSXElement | JSXFragment;
type Attribute = JSXOpeningElement["attributes"][number];

/** From this length on, a string takes less room in the plan if it is left in the source. */
const LONG = 20;

/** Comes after the types are erased. Gives the imports that the calls need, as a plan's `head` and its sites. */
export function writeJsx(
  program: Program,
  options: JsxOptions,
  buffer: EditBuffer,
): { head: string; sites: ImportSite[] } {
  const outermost: Element[] = [];
  walk(program, (node, parent) => {
    if (isElement(node) && !isElement(parent) && parent.type !== "JSXAttribute") outermost.push(node);
  });
  const writer = new JsxWriter(options, buffer);
  for (const element of outermost) writer.write(element);

  let head = "";
  const sites: ImportSite[] = [];
  for (const [specifier, names] of writer.imports) {
    head += `import { ${[...names].map(([name, local]) => `${name} as ${local}`).join(", ")} } from `;
    sites.push(["import", head.length, (head += JSON.stringify(specifier)).length, specifier]);
    head += ";";
  }
  if (head && program.interpreter) buffer.write(0, "//");
  return {
    head,
    sites: sites.map(([kind, from, to, name]) => [kind, from - head.length, to - head.length, name]),
  };
}

class JsxWriter {
  /** By specifier, the local name of each export that is used. */
  readonly imports = new Map<string, Map<string, string>>();
  readonly #options: JsxOptions;
  readonly #buffer: EditBuffer;
  /** The edit under way replaces the source from `#start` to `#end` with `#text`. */
  #start = 0;
  #end = 0;
  #text = "";

  constructor(options: JsxOptions, buffer: EditBuffer) {
    this.#options = options;
    this.#buffer = buffer;
  }

  write(element: Element): void {
    this.#start = this.#end = element.start!;
    // return<a />
    this.#text = /\w/.test(this.#buffer.code[element.start! - 1] ?? "") ? " " : "";
    this.#element(element);
    this.#keep(element.end!, element.end!);
  }

  #element(node: Element): void {
    const { runtime, factory, fragment } = this.#options;
    const { name, attributes = [] } = node.type === "JSXElement" ? node.openingElement : {};
    const children = node.children.filter((child) =>
      child.type === "JSXText"
        ? valueOfText(this.#rawOf(child))
        : child.type !== "JSXExpressionContainer" || child.expression.type !== "JSXEmptyExpression",
    );
    const keys = attributes.filter(isKey);
    const isClassic = runtime === "classic";
    // As in TypeScript, a key that must win over a spread makes the call a classic one.
    const takesChildren = isClassic || keys.some((key) => !canMove(key, attributes));
    const isList = children.length > 1 || children[0]?.type === "JSXSpreadChild";
    const callee = isClassic
      ? factory
      : this.#import(takesChildren ? "createElement" : isList ? "jsxs" : "jsx");
    const type = name ? typeOf(name) : isClassic ? fragment : this.#import("Fragment");
    this.#put(`${callee}(${type}, `, node.start!);

    const props = takesChildren ? attributes : attributes.filter((each) => !isKey(each));
    this.#put(takesChildren && props.length === 0 ? "null" : "{");
    this.#list(props, (each) => this.#attribute(each));
    if (takesChildren) this.#put(`${props.length > 0 ? "}" : ""}${children.length > 0 ? ", " : ""}`);
    else if (children.length > 0) this.#put(`${props.length > 0 ? ", " : ""}children: ${isList ? "[" : ""}`);
    this.#list(children, (child) => this.#value(child));
    const key = keys.at(-1);
    const closing = takesChildren ? "" : `${isList ? "]" : ""}}${key ? `, ${this.#takeKey(key)}` : ""}`;
    this.#put(`${closing})`, node.end!);
  }

  #list<T>(items: T[], write: (item: T) => void): void {
    for (const [index, item] of items.entries()) {
      if (index > 0) this.#put(", ");
      write(item);
    }
  }

  #attribute(node: Attribute): void {
    if (node.type === "JSXSpreadAttribute") return this.#expression(node.argument, "...");
    const name = nameOf(node.name);
    const key = /[-:]/.test(name) ? `"${name}"` : name;
    this.#put(`${key}: ${node.value ? "" : "true"}`, node.start!);
    if (node.value) this.#value(node.value);
  }

  #value(node: Element["children"][number] | NonNullable<JSXAttribute["value"]>): void {
    if (isElement(node)) return this.#element(node);
    if ("expression" in node)
      return this.#expression(node.expression, node.type === "JSXSpreadChild" ? "..." : "");
    const raw = this.#rawOf(node);
    const value = node.type === "JSXText" ? valueOfText(raw) : node.value;
    const literal = JSON.stringify(value);
    const at = value.length >= LONG && literal === `"${value}"` ? raw.indexOf(value) : -1;
    if (at < 0) return this.#put(literal, node.start! + Math.max(0, raw.search(/\S/)));
    this.#put('"', node.start! + at);
    this.#keep(node.start! + at, node.start! + at + value.length);
    this.#put('"');
  }

  #expression({ type, start, end }: Node, prefix: string): void {
    const isSequence = type === "SequenceExpression";
    this.#put(prefix + (isSequence ? "(" : ""), start!);
    this.#keep(start!, end!);
    if (isSequence) this.#put(")");
  }

  /** A key is the call's last argument, and so is the one thing that leaves its line. */
  #takeKey({ value }: JSXAttribute): string {
    if (value?.type !== "JSXExpressionContainer")
      return JSON.stringify(value?.type === "StringLiteral" ? value.value : true);
    const { type, start, end } = value.expression;
    const code = this.#buffer.take(start!, end!).replace(/[\n\r]\s*/g, " ");
    return type === "SequenceExpression" ? `(${code})` : code;
  }

  /** Adds code, on the line that `at` has in the source. */
  #put(code: string, at = this.#end): void {
    const passed = this.#buffer.code.slice(this.#end, at);
    this.#text += (passed.match(/[\n\r][ \t]*/g)?.join("") ?? "") + code;
    this.#end = at;
  }

  /** Ends the edit under way, and starts the next one after a stretch of the source. */
  #keep(start: number, end: number): void {
    this.#buffer.replace(this.#start, start, this.#text);
    [this.#start, this.#end, this.#text] = [end, end, ""];
  }

  #rawOf({ start, end }: Node): string {
    return this.#buffer.code.slice(start!, end!);
  }

  #import(name: string): string {
    const specifier = this.#options.importSource + (name === "createElement" ? "" : "/jsx-runtime");
    const names = this.imports.get(specifier) ?? this.imports.set(specifier, new Map()).get(specifier)!;
    if (!names.has(name)) {
      let local = `_${name}`;
      while (this.#buffer.code.includes(local)) local = `_${local}`;
      names.set(name, local);
    }
    return names.get(name)!;
  }
}

const isElement = (node: Node): node is Element => node.type === "JSXElement" || node.type === "JSXFragment";
const isKey = (node: Attribute): node is JSXAttribute =>
  node.type === "JSXAttribute" && node.name.name === "key";

/** Whether a key can be written at the end of its call, on one line, and mean the same. */
function canMove(key: JSXAttribute, attributes: Attribute[]): boolean {
  let can = !attributes.some(({ type, start }) => type === "JSXSpreadAttribute" && start! < key.start!);
  walk(key, (node) => {
    const holdsLines = /^(TemplateElement|StringLiteral|BlockStatement|ClassBody)$/.test(node.type);
    const spansLines = holdsLines && node !== key.value && node.loc!.start.line !== node.loc!.end.line;
    if (spansLines || isElement(node) || siteAt(node)) can = false;
  });
  return can && attributes.filter(isKey).length === 1;
}

function nameOf(node: JSXOpeningElement["name"]): string {
  if (node.type === "JSXIdentifier") return node.name;
  return node.type === "JSXNamespacedName"
    ? `${node.namespace.name}:${node.name.name}`
    : `${nameOf(node.object)}.${node.property.name}`;
}

/** `div`, `my-tag` and `svg:path` are strings. `Box` and `ui.box` are code. */
function typeOf(node: JSXOpeningElement["name"]): string {
  const name = nameOf(node);
  return node.type !== "JSXMemberExpression" && /^[a-z]|[-:]/.test(name) ? `"${name}"` : name;
}

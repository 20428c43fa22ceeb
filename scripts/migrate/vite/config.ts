// Reads vite.config.* as far as it states its values plainly. It is never run.
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { SourceText } from "../../advice/finding.ts";
import { importedBy } from "../../js/links.ts";
import { dottedName, lastName, type Node, propertyOf } from "../../js/nodes.ts";
import { readModule } from "../../js/record.ts";
import { variableOf } from "../../js/scopes.ts";
import { type Fallback, isRecord, propertyNode, staticValue, Unknown } from "../../js/static-value.ts";
import type { Draft } from "../draft.ts";

export class ViteConfig {
  readonly source: SourceText | undefined;
  /** Whether it says anything that was not carried over. */
  hasLeftovers = false;
  #draft: Draft;
  #value: unknown = {};
  #imports = new Map<string, string>();
  #taken = new Set<string>();

  constructor(draft: Draft) {
    this.#draft = draft;
    const file = ["js", "mjs", "ts", "cjs", "mts", "cts"]
      .map((ending) => draft.at(`vite.config.${ending}`))
      .find(draft.has);
    if (!file) return;
    this.source = draft.source(file);
    const { syntax } = readModule(file, this.source.code);
    for (const { local, from } of syntax.program.body.flatMap(importedBy)) this.#imports.set(local, from);
    const exported =
      syntax.nodesOf("ExportDefaultDeclaration")[0]?.declaration ??
      syntax.nodesOf("AssignmentExpression").find(({ left }) => dottedName(left) === "module.exports")?.right;
    this.#value = exported ? staticValue(exported, fallbackFor(file)) : new Unknown(syntax.program);
  }

  /** The packages that it imports. */
  get specifiers(): string[] {
    return [...this.#imports.values()];
  }

  /** The value at a path such as "server.proxy", if it passes `test`. It then counts as dealt with. */
  take<T>(keys: string, test: (value: unknown) => value is T): T | undefined {
    const value = keys
      .split(".")
      .reduce((object, key) => (isRecord(object) ? object[key] : undefined), this.#value);
    if (value === undefined || !test(value)) return;
    this.#taken.add(keys);
    return value;
  }

  /** The package from which a plugin's function comes. */
  originOf(plugin: Node): string | undefined {
    let node = plugin;
    while (node.type === "CallExpression" || node.type === "MemberExpression")
      node = "callee" in node ? node.callee : node.object;
    return this.#imports.get(lastName(node));
  }

  leave(node: Node | undefined, what: string, remedy: string): void {
    this.hasLeftovers = true;
    this.#draft.note("config", this.source!, node?.start ?? 0, what, remedy);
  }

  /** Notes every option that nobody has taken, but for those that `mayGo`. */
  leaveTheRest(mayGo: RegExp, remedyFor: (keys: string) => string): void {
    if (this.#value instanceof Unknown)
      return this.leave(
        this.#value.node,
        "makes its options in a way that only running it would tell.",
        remedyFor(""),
      );
    const waiting: [string, Record<string, unknown>][] = isRecord(this.#value) ? [["", this.#value]] : [];
    for (const [prefix, object] of waiting) {
      for (const [key, value] of Object.entries(object)) {
        const keys = prefix + key;
        if (this.#taken.has(keys) || mayGo.test(keys)) continue;
        if (isRecord(value) && /^(server|resolve|build(\.roll(up|down)Options)?|esbuild)$/.test(keys))
          waiting.push([`${keys}.`, value]);
        else
          this.leave(
            propertyNode(object, key),
            `has ${key === "..." ? "options that are computed" : `"${keys}"`}, which ${key === "..." ? "were" : "was"} not carried over.`,
            remedyFor(keys),
          );
      }
    }
  }
}

/** The calls with which configurations name paths, and the functions in which they are wrapped. */
function fallbackFor(file: string): Fallback {
  const folder = path.dirname(file);
  const constants: Record<string, string> = {
    __dirname: folder,
    __filename: file,
    "import.meta.dirname": folder,
    "import.meta.url": pathToFileURL(file).href,
  };
  return (node, valueOf) => {
    switch (node.type) {
      case "Identifier":
      case "MemberExpression": {
        const declaration = variableOf(node)?.declarations[0]!.parent;
        if (declaration?.type === "FunctionDeclaration") return valueOf(declaration);
        if (node.type === "Identifier" || dottedName(node).startsWith("import.meta"))
          return constants[dottedName(node)];
        const [object, key] = [valueOf(node.object), propertyOf(node)];
        if (object instanceof URL) return key === "pathname" ? fileURLToPath(object) : undefined;
        return isRecord(object) && key && Object.hasOwn(object, key) ? object[key] : undefined;
      }
      case "ArrowFunctionExpression":
      case "FunctionExpression":
      case "FunctionDeclaration": {
        // Only a configuration is a function that stands for what it returns. Its last word is its default.
        if (node.parent?.type === "Property") return;
        const last = node.body?.type === "BlockStatement" ? node.body.body.at(-1) : undefined;
        const result = last ? last.type === "ReturnStatement" && last.argument : node.body;
        return result ? valueOf(result) : undefined;
      }
      case "NewExpression":
      case "CallExpression": {
        const name = lastName(node.callee);
        if (name === "defineConfig" && node.arguments[0]) return valueOf(node.arguments[0]);
        const values = node.arguments.map(valueOf);
        if (name === "fileURLToPath")
          return `${values[0]}`.startsWith("file:") ? fileURLToPath(`${values[0]}`) : undefined;
        if (name === "stringify") return values[0] instanceof Unknown ? undefined : JSON.stringify(values[0]);
        if (!values.every((value) => typeof value === "string")) return;
        if (name === "URL")
          return URL.canParse(values[0]!, values[1]) ? new URL(values[0]!, values[1]) : undefined;
        // A function of the configuration's own that has such a name most often does the same.
        if (name === "resolve") return path.resolve(folder, ...values);
        if (name === "join" && values.length > 1) return path.join(...values);
        return name === "cwd" ? folder : name === "dirname" ? path.dirname(values[0] ?? "") : undefined;
      }
    }
  };
}

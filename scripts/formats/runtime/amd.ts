type Table = Record<string, () => unknown>;
type Require = (ids: string | string[], then?: (...values: unknown[]) => void) => unknown;

/** A `require` that knows the modules in `table`. With a list and a callback, it is AMD's. */
export function requireFrom(table: Table, name: string): Require {
  const one = (id: string): unknown => {
    if (Object.hasOwn(table, id)) return table[id]!();
    throw new Error(`${name} asks for "${id}" by a computed name, which cannot be known ahead of time.`);
  };
  return (ids, then) => {
    if (!Array.isArray(ids)) return one(ids);
    queueMicrotask(() => {
      const values = ids.map(one);
      then?.(...values);
    });
  };
}

/** Runs an AMD file, and gives the value of its unnamed module, or else of its last. */
export function runAmd(
  table: Table,
  name: string,
  body: (define: unknown, require: Require) => void,
): unknown {
  const require = requireFrom(table, name);
  const modules: (() => unknown)[] = [];
  let unnamed: (() => unknown) | undefined;

  function define(...parts: unknown[]): void {
    const id = typeof parts[0] === "string" && parts.length > 1 ? parts[0] : undefined;
    const factory = parts.pop();
    const ids = (parts.find(Array.isArray) ?? ["require", "exports", "module"]) as string[];
    const module = { id: id ?? name, exports: {} as unknown, config: () => ({}) };
    const given: Record<string, unknown> = { require, exports: module.exports, module };
    let hasStarted = false;
    const load = (): unknown => {
      if (hasStarted) return module.exports;
      hasStarted = true;
      const values = ids.map((each) => (Object.hasOwn(given, each) ? given[each] : require(each)));
      const value = typeof factory === "function" ? factory.apply(module.exports, values) : factory;
      if (value !== undefined) module.exports = value;
      return module.exports;
    };
    modules.push(load);
    if (id) table[id] = load;
    else unnamed = load;
  }
  define.amd = {};

  body.call(globalThis, define, require);
  const values = modules.map((load) => load());
  return unnamed ? unnamed() : values.pop();
}

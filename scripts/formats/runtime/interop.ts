type Exports = Record<string, unknown> | null | undefined;

/** What `import x from` gives: the real default of a compiled ES module, and else `module.exports`. */
export function defaultOf(value: Exports): unknown {
  return value?.__esModule && "default" in value ? value.default : value;
}

/** The same for an importer that reads `members` from it, and so may mean all of `module.exports`. */
export function defaultForNode(value: Exports, members: string[]): unknown {
  return members.some((name) => Object.hasOwn(Object(value), name)) ? value : defaultOf(value);
}

export function memberOf(value: Exports, name: string): unknown {
  try {
    return value?.[name];
  } catch {
    return undefined; // A getter that throws must not stop importers that never asked for it.
  }
}

/** A classic script's named export is a member of its global, or another of its globals. */
export function globalOf(value: Exports, name: string): unknown {
  return memberOf(value, name) ?? memberOf(globalThis, name);
}

/** A `then` that settles `import()` to all the names that a script has at run time. */
export function namespaceOf(
  value: Exports,
  globals: string[],
): (settle: (namespace: object) => void) => void {
  let namespace: Record<string, unknown> | undefined;
  return (settle) => {
    if (!namespace) {
      // Inheriting from the script's exports keeps the methods of a class instance, and members added later.
      namespace = Object.create(Object(value) === value && !value!.then ? value! : null) as Record<
        string,
        unknown
      >;
      const define = (name: string, get: () => unknown): unknown =>
        Object.defineProperty(namespace, name, { get, enumerable: true, configurable: true });
      for (const name of globals) define(name, () => globalOf(value, name));
      for (const name of Object(value) === value ? Object.keys(value!) : [])
        if (name !== "then") define(name, () => value![name]);
      define("default", () => defaultOf(value));
    }
    settle(namespace);
  };
}

/** Lets every script so far take up members that this one has added to it. `refresh` does so for this one. */
export function afterScript(refresh?: () => void): void {
  const key = Symbol.for("bivy.refreshes");
  const shared = globalThis as { [key]?: (() => void)[] };
  for (const earlier of shared[key] ?? []) earlier();
  if (refresh) (shared[key] ??= []).push(refresh);
}

/** A wrapper's namespace, with the members added that the script has only at run time. */
export function withAllMembers(listed: Record<string, unknown>, value: Exports): object {
  let all: Record<string, unknown>;
  namespaceOf(value, [])((namespace) => (all = namespace as typeof all));
  for (const name of Object.keys(listed).filter((each) => each !== "then" && !Object.hasOwn(all, each)))
    Object.defineProperty(all!, name, { get: () => listed[name], enumerable: listed[name] !== undefined });
  return all!;
}

/** Stands in for a module that browsers lack. Anything may be read from it; calling what was read throws. */
export function absentModule(message: string): unknown {
  const read = (_: unknown, key: string | symbol): unknown =>
    typeof key === "symbol" || key === "__esModule" || key === "then" ? undefined : absent;
  const fail = (): never => {
    throw new Error(message);
  };
  // Named imports are read from a copy that has this prototype.
  const prototype = new Proxy({}, { get: read });
  const get = (target: object, key: string | symbol): unknown =>
    key === "prototype" ? Reflect.get(target, key) : read(target, key);
  const absent: unknown = new Proxy(function () {}, {
    get,
    apply: fail,
    construct: fail,
    getPrototypeOf: () => prototype,
  });
  return absent;
}

/** The value of a global, or of a path from one such as "jQuery.fn.slick". */
export function globalAt(path: string): unknown {
  const [name, ...members] = path.split(".");
  // An element with that id shows on `window` too, but only by inheritance.
  const value = Object.hasOwn(globalThis, name!) ? Reflect.get(globalThis, name!) : undefined;
  return members.reduce((object, member) => object?.[member], value);
}

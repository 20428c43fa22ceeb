/** The same array if it holds `length` items, or else a roomier copy. */
export function grow<T extends Int32Array | Float64Array | Uint8Array>(items: T, length: number): T {
  if (items.length >= length) return items;
  const Kind = items.constructor as new (length: number) => T;
  const larger = new Kind(Math.max(length, items.length * 2));
  larger.set(items);
  return larger;
}

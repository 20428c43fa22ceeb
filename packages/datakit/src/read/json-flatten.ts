import { textOf } from "../cells/text.ts";
import { uniqueNames } from "../columns/names.ts";
import { checkWidth } from "../limits.ts";
import { DEEPEST, isRecord, type JsonObject } from "./json-values.ts";
import type { Cell } from "./source.ts";

/** Turns `{ a: 1, b: { c: 2 } }` into the row [1, 2], and adds "a" and "b.c" to `names` when first seen. */
export function flattener(): { names: string[]; flatten: (record: JsonObject) => Cell[] } {
  const names: string[] = [];
  const columns = new Map<string, number>();

  function columnOf(key: string, row: Cell[]): number {
    let column = columns.get(key);
    if (column === undefined) {
      // "steps" in one row and "Steps" in another are one column; both in the same row are two.
      column = names.findIndex(
        (name, at) => name.toLowerCase() === textOf(key).toLowerCase() && !(at in row),
      );
      if (column < 0) column = names.push(uniqueNames([...names, textOf(key)]).at(-1)!) - 1;
      checkWidth(names.length);
      columns.set(key, column);
    }
    return column;
  }

  function fill(row: Cell[], record: JsonObject, prefix: string, depth: number): Cell[] {
    for (const [key, value] of Object.entries(record)) {
      if (isRecord(value) && depth < DEEPEST) fill(row, value, `${prefix}${key}.`, depth + 1);
      else if (typeof value === "object") row[columnOf(prefix + key, row)] = value ? "[…]" : "";
      else row[columnOf(prefix + key, row)] = typeof value === "number" ? value : String(value);
    }
    return row;
  }

  return { names, flatten: (record) => fill([], record, "", 0) };
}

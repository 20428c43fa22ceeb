import { installed } from "../../scripts/testing/scratch.ts";

/** A behaviour: packages of our own, a module that uses them, and the default export that it must have. */
export const when = (title, source, expected, ...files) => ({
  title,
  source,
  expected,
  files: Object.assign({}, ...files),
});

/** A package of one file. */
export const single = (name, code, manifest) => installed(name, { "index.js": code }, manifest);

/** A module that exports `add(a, b)`. */
export const ADD_WASM = Uint8Array.from(
  Buffer.from("0061736d0100000001070160027f7f017f030201000707010361646400000a09010700200020016a0b", "hex"),
);

import assert from "node:assert/strict";
import path from "node:path";
import { it } from "node:test";
import { emptyFolder, write } from "../../testing/scratch.ts";
import { Inputs } from "./inputs.ts";

const NAME = "node_modules/pkg/index.js";

function readByOuter() {
  const root = write(emptyFolder(), { [NAME]: "export const first = 1;" });
  const [file, outer] = [path.join(root, NAME), new Inputs()];
  return { root, file, outer, exports: outer.record(file).exports };
}

it("takes over what the whole command has lexed, and still notes the file as read", () => {
  const { file, outer, exports } = readByOuter();
  const inner = new Inputs(outer);
  assert.equal(inner.record(file).exports, exports);
  assert.deepEqual(inner.stamps, outer.stamps);
  assert.equal(inner.hasRead("first"), true);
});

it("reads a file again that has changed since the whole command read it", () => {
  const { root, file, outer } = readByOuter();
  write(root, { [NAME]: "export const second = 2;" });
  assert.deepEqual(new Inputs(outer).record(file).exports, [{ name: "second", local: "second" }]);
});

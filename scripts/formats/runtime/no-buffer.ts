import { absentModule } from "./absent.ts";

function missingBuffer(): unknown {
  const absent = absentModule(
    "A package uses Node's Buffer.\nInstall its stand-in: npm install buffer",
  ) as object;
  // With no Buffer, nothing is one: that much can be answered.
  return new Proxy(absent, {
    get: (target, key) => (key === "isBuffer" ? () => false : Reflect.get(target, key)),
  });
}

export const Buffer: unknown = (globalThis as { Buffer?: unknown }).Buffer ?? missingBuffer();

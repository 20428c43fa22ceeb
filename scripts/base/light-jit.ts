// V8 compiles busy functions again, on another thread. A conversion is over before most of that pays, and esbuild
// wants the core: left alone, the optimiser takes a fifth of Node's processor time.
import { setFlagsFromString } from "node:v8";

/** V8 complains of a flag that it does not know, so each has the last version that is known to take it. */
const FLAGS = [
  { light: "--interrupt-budget=1000000", usual: "--interrupt-budget=67584", until: 11 },
  { light: "--no-turbo-inlining", usual: "--turbo-inlining", until: 13 },
].filter(({ until }) => parseInt(process.versions.v8) <= until);

/** The usual flags come back afterwards, since V8 refuses cached code that was compiled under others. */
export async function withLightJit<T>(work: () => Promise<T>): Promise<T> {
  for (const { light } of FLAGS) setFlagsFromString(light);
  try {
    return await work();
  } finally {
    for (const { usual } of FLAGS) setFlagsFromString(usual);
  }
}

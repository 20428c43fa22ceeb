// What Node's module hook, bootstrap/strip-types.js, runs.
export { jsxOptionsOf } from "../project/tsconfig.ts";
export { stripTypes } from "./strip.ts";

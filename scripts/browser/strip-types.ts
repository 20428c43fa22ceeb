import { transform } from "sucrase";

/** Drops the types and keeps every line where it is. `npm start` and the browser both use this. */
export function stripTypes(source: string): string {
  return transform(source, { transforms: ["typescript"], disableESTransforms: true, keepUnusedImports: true })
    .code;
}

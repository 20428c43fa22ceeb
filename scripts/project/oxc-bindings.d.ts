declare module "oxc-parser/src-js/bindings" {
  export { parseSync } from "oxc-parser";
}

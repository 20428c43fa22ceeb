declare module "oxc-parser/src-js/bindings" {
  export { parse, parseSync } from "oxc-parser";
}

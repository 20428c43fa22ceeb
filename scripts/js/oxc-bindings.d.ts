declare module "oxc-parser/src-js/bindings" {
  export { parse } from "oxc-parser";
}

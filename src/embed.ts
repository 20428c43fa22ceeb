// The entry of dist/app.min.js: a host page calls Bivy.App({ container, rows }).
export { App } from "./viewer/app.ts";

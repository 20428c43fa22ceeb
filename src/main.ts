import { App } from "./viewer/app.ts";
import { configIn } from "./viewer/config.ts";

App({ ...configIn(document.querySelector("#config")), container: "#app", ownsPage: true });

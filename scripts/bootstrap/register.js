// Lets Node import .ts files. Node 20 cannot, and later versions refuse to under node_modules.
import module from "node:module";
import { load } from "./strip-types.js";

if (module.registerHooks) module.registerHooks({ load });
else module.register("./strip-types.js", import.meta.url);

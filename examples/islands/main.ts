import { startIslands } from "../../src/lib/islands.ts";

startIslands({
  menu: () => import("./menu.ts"),
  order: () => import("./order.ts"),
});

export type {} from "./globals.ts";
export { drawChart, type Chart, type ChartOptions } from "./draw-chart.ts";
export { ReadError } from "./read-error.ts";
export { readTable } from "./read-table.ts";
export type { ReadOptions, Table } from "./table.ts";

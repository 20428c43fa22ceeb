import type dayjs from "dayjs";
import type Papa from "papaparse";
import type uPlot from "uplot";

declare global {
  interface Window {
    /** Papa Parse, once `readTable` has read delimited text. */
    Papa?: typeof Papa;
    /** Day.js, once `drawChart` has run. */
    dayjs?: typeof dayjs;
    /** uPlot, once `drawChart` has run. */
    uPlot?: typeof uPlot;
  }
}

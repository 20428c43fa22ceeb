import { expect } from "chai";
import { readTable } from "datakit";
import { methodsOf } from "../config.ts";
import { formatFor } from "../format.ts";
import { select } from "./selection.ts";
import { summariseNow } from "./summary.ts";

/** The last column's tile. Rows are split at "|", and start with their day in March. */
async function tileOf(header, rows, options?) {
  const lines = rows.split("|").map((row) => `2026-03-${row}`);
  const table = await readTable(new Blob([`Date,${header}\n${lines.join("\n")}`]), options);
  const summary = summariseNow(table, await methodsOf(table, {}));
  const { combine, isGuess, format } = formatFor(summary, { locale: "en" }).measures.at(-1);
  return `${combine}${isGuess ? "?" : ""} ${format(select(summary, []).figures.at(-1))}`;
}

describe("a tile", () => {
  const tiles = [
    ["Import kWh", "14,5210.1|15,5214.6|16,5219.1|17,5224", "last 5,224"],
    ["Gas", "17,1212|16,1207|15,1203|14,1200", "last 1,212"],
    ["Room,kWh", "14,A,500|14,B,9000|15,A,502|15,B,9004|16,A,503|16,B,9007", "last 9,510"],
    ["Card,Odometer", "14,Visa,45210|15,Amex,45680|16,Visa,46150", "last 46,150"],
    ["Steps", "14,8000|15,8050|16,8100|17,8120", "sum 32,270"],
    ["Widgets", "14,4000|15,6500|16,9000", "sum? 19,500"],
    ["High (F)", "14,41|15,44", "max 44"],
    ["Daily low", "14,22|15,19", "min 19"],
    ["Duration", "14,45 min|15,30 min", "sum 75"],
    ["Workout", "14,45 min|15,1 h|16,1.5 h", "sum 3:15:00"],
    ["Duration", "14,1:30|15,2:00", "sum? 3:30:00"],
    ["Workout", "14,45\u00a0min|15,1\u202fh  5 min", "sum 1:50:00"],
    ["Sleep", "14,7:30|15,8:00", "sum 15:30:00"],
    ["Duration", "14,1:30|15,2:00", "sum 3:30", { pairUnits: { Duration: 60 } }],
    ["Cost", "14,$5|15,$2.5", "sum 7.50"],
    ["Amount,Balance", "14,-5.2,1894.8|14,-100,1900|14,500,2000", "last 1,894.80"],
    ["Out,In,Balance", "14,,500,2000|14,100,,1900|14,5,,1895", "last 1,895"],
    ["Account,Balance", "14,Giro,100|14,Savings,900|15,Giro,80", "last 980"],
    ["Type,Account,Amount,Balance", "14,x,A,5,105|14,x,B,1,901|15,y,A,-25,80|15,y,B,9,910", "last 990"],
    ["Account,Amount,Balance", "14,Shop,-5,95|15,Boss,50,145|16,Shop,-10,135", "last 135"],
    ["Soll/Haben,Umsatz", "14,H,1500|15,S,42.1", "sum 1,457.90"],
    ["Type,Amount", "14,Credit,100|15,DEBIT,30", "sum 70"],
    ["Type,Amount", "14,CR,100|15,DR,-30", "sum 70"],
    ["Type,Amount", "14,Income,100|15,Expense,30|16,Transfer,5", "sum 75"],
    ["Type,Amount", "14,Credit,100|15,Debit,30|16,Cash,5", "sum 135"],
    ["Payment method,Amount", "14,Credit,100|15,Debit,30", "sum 130"],
    ["Sign,Amount", "14,+,100|15,-,30", "sum 70"],
    ["Grade,Points", "14,C,100|15,D,30", "sum? 130"],
  ];
  for (const [header, rows, tile, options] of tiles) {
    it(`shows ${tile} for ${header}`, async () => expect(await tileOf(header, rows, options)).to.equal(tile));
  }
});

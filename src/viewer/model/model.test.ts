import { expect } from "chai";
import { readTable } from "datakit";
import fc from "fast-check";
import { methodsOf } from "../config.ts";
import { filter } from "./filter.ts";
import { plainTable } from "./plain-table.ts";
import { select } from "./selection.ts";
import { summariseNow } from "./summary.ts";
import { moveFor, typeAhead } from "./tree-keys.ts";
import { treeRows } from "./tree.ts";

const OPTIONS = { date: "day", group: "name", include: ["steps"], exclude: ["id"] };
const read = (rows) => readTable(new Blob([JSON.stringify(rows)]), OPTIONS);
const summaryOf = async (rows, combine = "sum") => {
  const table = await read(rows);
  return summariseNow(table, await methodsOf(table, {}, { steps: combine }));
};
const dayAfter = (days) => new Date(Date.UTC(2025, 11, 1 + days)).toJSON().slice(0, 10);
const anyRows = (steps, names) =>
  fc.array(fc.record({ day: fc.nat(70).map(dayAfter), name: fc.constantFrom(...names), steps }), {
    minLength: 1,
    size: "medium",
  });

describe("select", () => {
  it("adds up just the rows that a route names", async () => {
    const rows = anyRows(fc.integer(), ["Al", "__proto__", "a/b", ""]);
    const property = fc.asyncProperty(rows, async (rows) => {
      const summary = await summaryOf(rows);
      const { day, name } = rows[0];
      for (const route of [[], [day.slice(0, 4)], [day.slice(0, 7)], [day], [day, name]]) {
        const named = rows.filter(
          (row) => row.day.startsWith(route[0] ?? "") && row.name === (route[1] ?? row.name),
        );
        const { totals, days } = select(summary, route);
        expect(totals).to.eql([named.reduce((sum, row) => sum + row.steps, 0)]);
        expect(days).to.eql([...new Set(named.map((row) => row.day))].sort());
      }
    });
    await fc.assert(property, { seed: 7, numRuns: 60 });
  });

  it("combines the rows that have a value, at every level and in the chart", async () => {
    const ways = {
      sum: (values) => values.reduce((a, b) => a + b),
      mean: (values) => ways.sum(values) / values.length,
      min: (values) => Math.min(...values),
      max: (values) => Math.max(...values),
      last: (values) => values.at(-1),
    };
    const anyWay = fc.constantFrom(...Object.keys(ways));
    const property = fc.asyncProperty(
      anyRows(fc.option(fc.integer()), ["Al", "Bo"]),
      anyWay,
      async (some, way) => {
        const rows = [{ ...some[0], steps: 1 }, ...some].sort((a, b) => a.day.localeCompare(b.day));
        const expected = (period = "", name?) => {
          const named = rows.filter((row) => row.day.startsWith(period) && row.name === (name ?? row.name));
          const values = named.flatMap((row) => row.steps ?? []);
          return values.length ? ways[way](values) : NaN;
        };
        const summary = await summaryOf(rows, way);
        const { day, name } = rows.at(-1);
        for (const route of [[], [day.slice(0, 7)], [day], [day, name]]) {
          const { figures, context } = select(summary, route);
          expect(figures).to.eql([expected(...route)]);
          expect([...context.tallies[0].figures]).to.eql(context.days.map((day) => expected(day, route[1])));
        }
      },
    );
    await fc.assert(property, { seed: 8, numRuns: 100 });
  });

  it("takes the last value by date and time, and then by the direction of the file", async () => {
    const lastOf = async (...days) => {
      const rows = days.map((day, steps) => ({ day: `2026-07-${day}`, name: "Al", steps }));
      return select(await summaryOf(rows, "last"), []).figures[0];
    };
    expect(await lastOf("13", "14", "14")).to.equal(2);
    expect(await lastOf("14", "14", "13")).to.equal(0);
    expect(await lastOf("13", "14T20:00", "14T08:00", "13")).to.equal(1);
    expect(await lastOf("14T09:00", "14T09:00", "14T08:00")).to.equal(0);
  });

  const rows = [
    { day: "2026-07-13", name: "Al", steps: 0 },
    { day: "2026-07-13", name: "Bo", steps: null },
    { day: "2026-07-14", name: "Al", steps: 10 },
    { day: "2026-08-01", name: "Al", steps: 50 },
  ];

  it("tells zero from no value", async () => {
    const summary = await summaryOf(rows);
    expect(["Al", "Bo"].map((name) => select(summary, ["2026-07-13", name]).totals[0])).to.eql([0, NaN]);
  });

  it("averages a day's month, and a group's days", async () => {
    const summary = await summaryOf(rows);
    expect(select(summary, ["2026-07-13"])).to.deep.include({ averages: [5], parts: 2 });
    expect(select(summary, ["2026-07-13", "Al"])).to.deep.include({ averages: [20], parts: 1 });
  });

  it("finds nothing for other routes", async () => {
    const summary = await summaryOf(rows);
    const routes = [
      ["2025"],
      ["2026-0"],
      ["constructor"],
      ["2026-07", "Al"],
      ["2026-07-14", "Bo"],
      ["2026-07-13", "Al", "x"],
    ];
    for (const route of routes) expect(select(summary, route), route.join()).to.equal(undefined);
  });
});

describe("plainTable", () => {
  it("gives the reader's table, or leaves the rows to it", async () => {
    const steps = fc.oneof({ arbitrary: fc.integer(), weight: 200 }, fc.constantFrom(null, "1,5"));
    const names = [...Array(200).fill("Zoë’s watch"), "0042", "NULL", " Al", "--", "Zoe\u0308", null];
    let plain = 0;
    const property = fc.asyncProperty(anyRows(steps, names), async (rows) => {
      const table = plainTable(JSON.stringify(rows), OPTIONS);
      if (table && ++plain) expect(table).to.eql(await read(rows));
    });
    await fc.assert(property, { seed: 9, numRuns: 80 });
    expect(plain).to.be.within(10, 79);
  });

  it("leaves unknown columns and odd dates to the reader", () => {
    for (const odd of [{ more: 1 }, { day: "2026-02-30" }, { day: "13.07.2026" }]) {
      expect(
        plainTable(JSON.stringify([{ day: "2026-07-13", name: "Al", steps: 1, ...odd }]), OPTIONS),
      ).to.equal(undefined);
    }
  });
});

describe("the tree", () => {
  const daily = (count, first = 0) =>
    summaryOf(
      Array.from({ length: count }, (_, day) => ({
        day: dayAfter(first + day),
        name: day ? "Al" : "Søren Ärger",
        steps: 1,
      })),
    );
  const rowsOf = (summary, query = "", folds = {}) =>
    treeRows(summary, filter(summary, query, "en"), new Map(Object.entries(folds)), query !== "");
  const outline = (rows) => rows.map(({ key, level }) => `${level}:${key}`);

  it("gains months and years as the data grows, newest first", async () => {
    expect(outline(rowsOf(await daily(2)))).to.eql(["1:", "1:2025-12-02", "1:2025-12-01"]);
    expect(outline(rowsOf(await daily(32, 31)))).to.eql(["1:", "1:2026-02", "2:2026-02-01", "1:2026-01"]);
    expect(outline(rowsOf(await daily(32)))).to.eql(["1:", "1:2026", "2:2026-01", "3:2026-01-01", "1:2025"]);
  });

  it("sorts groups as people count", async () => {
    const summary = await summaryOf(
      ["b10", "b9", "A"].map((name) => ({ day: "2026-07-13", name, steps: 1 })),
    );
    const groups = rowsOf(summary, "", { "2026-07-13": true }).slice(2);
    expect(groups.map(({ group }) => summary.table.group.labels[group])).to.eql(["A", "b9", "b10"]);
  });

  it("filters by name, whatever the case and accents, and opens the way", async () => {
    expect(outline(rowsOf(await daily(40), "SOREN arg"))).to.eql([
      "1:",
      "1:2025",
      "2:2025-12",
      "3:2025-12-01",
      "4:2025-12-01/0",
    ]);
  });

  it("filters by date", async () => {
    const summary = await daily(40);
    const found = (query) => filter(summary, query, "en").days.map((day) => summary.days[day]);
    for (const query of [
      "3 jan",
      "January 3, 2026",
      "2026-01-03",
      "sat jan",
      "1/3/2026",
      "03.01.2026",
      "3. 1. 26",
      "jan 3rd",
      "3rd of January",
      "2026/1/3",
    ])
      expect(found(query)).to.eql(["2026-01-03"]);
    expect(found("...")).to.eql([]);
    expect([found("01.01.2026"), found("13/12/2025")]).to.eql([["2026-01-01"], ["2025-12-13"]]);
  });

  it("filters by several words, and with a plain apostrophe", async () => {
    const rows = [
      ["07-13", "Anna’s watch"],
      ["07-14", "Watch 13"],
      ["08-01", "Anna’s watch"],
    ];
    const summary = await summaryOf(rows.map(([day, name]) => ({ day: `2026-${day}`, name, steps: 1 })));
    const found = (query) => filter(summary, query, "en").days;
    expect(["anna's", "anna july", "watch anna", "watch 13"].map(found)).to.eql([[2, 0], [0], [2, 0], [1]]);
  });

  it("follows the keys of the tree pattern", async () => {
    const rows = rowsOf(await daily(32));
    expect(
      ["ArrowDown", "ArrowUp", "Home", "End", "ArrowRight"].map((key) => moveFor(key, rows, 2).to),
    ).to.eql([3, 1, 0, 4, 3]);
    expect([moveFor("ArrowLeft", rows, 2), moveFor("ArrowLeft", rows, 3)]).to.eql([
      { close: [rows[2]] },
      { to: 2 },
    ]);
    expect([moveFor("ArrowRight", rows, 4), moveFor("ArrowLeft", rows, 4)]).to.eql([
      { open: [rows[4]] },
      { to: 4 },
    ]);
    expect(moveFor("*", rows, 1).open).to.include.members([rows[1], rows[4]]);
    const labelAt = (index) => ["sun", "sat", "fri"][index];
    expect(["s", "su", "x"].map((typed) => typeAhead(typed, 3, 0, labelAt))).to.eql([1, 0, 0]);
  });
});

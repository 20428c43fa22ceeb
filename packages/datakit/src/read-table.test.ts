import { expect } from "chai";
import fc from "fast-check";
import { ReadError, readTable } from "./index.ts";

const read = (content, options?) => readTable(new Blob([content]), options);
const failure = (content, options?) =>
  read(content, options).then(
    () => expect.fail("The file was read."),
    (error) => (expect(error).to.be.instanceOf(ReadError), error),
  );
const valuesOf = (table) => Object.fromEntries(table.numbers.map(({ name, values }) => [name, [...values]]));
const groupsOf = ({ group }) => Array.from(group.codes, (code) => group.labels[code]);
const remarksOf = (table) => [...table.skipped.examples, ...table.incomplete.examples];
const latin1 = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));
const utf16 = (text, isBig?) =>
  Uint8Array.from(
    text.split("").flatMap((unit) => {
      const code = unit.charCodeAt(0);
      return isBig ? [code >> 8, code & 255] : [code & 255, code >> 8];
    }),
  );

describe("readTable gives the same table for", () => {
  const clean = "Date,Name,Steps\n2026-07-13,Zoë,1200.5\n2026-07-14,Al,30\n";
  const [header, zoe, al] = clean.split("\n");
  const objects = [
    { Date: "2026-07-13", Name: "Zoë", Steps: 1200.5 },
    { Date: "2026-07-14", Name: "Al", Steps: 30 },
  ];
  const [first, second] = objects.map((object) => JSON.stringify(object));
  const files = {
    "UTF-8 with a BOM": `\uFEFF${clean}`,
    "UTF-16": utf16(`\uFEFF${clean}`),
    "UTF-16, big end first, without a BOM": utf16(clean, true),
    "Windows-1252": latin1(clean),
    "loose accents": clean.normalize("NFD"),
    "mixed line ends": `${header}\r\n${zoe}\r${al}`,
    "German Excel":
      "sep=;\r\nDate;Name;Steps;\r\n13.07.2026;Zoë;1.200,50;\r\n14.07.2026;Al;30,00;\r\n;;;\r\n",
    "spaces around cells": 'Date , Name , Steps\n"Jul 13, 2026" , "Zoë", "1,200.5"\n"Jul 14, 2026", Al , 30',
    "titles, details and a total": `Report,,\nExported:,2026-08-01,\nFrom,2026-07-01\n,,\n${clean}Total,,1230.5\n\nPage 1 of 1`,
    "a title with many commas": `Steps, by day, by name, for July, unchecked, in part\n${clean}`,
    "a dated title and footer": `2026-08-01\n${clean}Printed on 2026-08-01, by Al\n`,
    "rows of groups and units": `When,Who,\n${header}\n[yyyy-mm-dd],,[count]\n${zoe}\n${al}`,
    "a repeated header": `${header}\n${zoe}\n\n\uFEFF${header.toUpperCase()}\n${al}`,
    "a header repeated in another order": `${header}\n${zoe}\nSteps,Date,Name\n30,2026-07-14,Al`,
    psql: "    Date    | Name | Steps\n------------+------+-------\n 2026-07-13 | Zoë  | 1200.5\n 2026-07-14 | Al   | 30\n(2 rows)",
    mysql:
      "+---+\n| Date | Name | Steps |\n+---+\n| 2026-07-13 | Zoë | 1200.5 |\n| 2026-07-14 | Al | 30 |\n+---+\n2 rows in set (0.00 sec)",
    sqlcmd:
      "Date      Name  Steps\n--------- ----- -----\n2026-07-13 00:00:00.000 Zoë  1200.5\n2026-07-14 00:00:00.000 Al  30\n\n(2 rows affected)",
    "columns under a rule":
      "Date       Note    Name Steps\n---------- ------- ---- ------\n2026-07-13 a b c   Zoë  1200.5\n2026-07-14         Al       30\n\n(2 rows affected)",
    "lines that were each saved as one cell": `"${header}"\n"2026-07-13,""Zoë"",1200.5"\n"${al}"`,
    "single quotes": "'Date','Name','Steps'\n'2026-07-13','Zoë','1,200.5'\n'Jul 14, 2026', 'Al',30",
    "single quotes around the numbers alone": "Date;Name;Steps\n2026-07-13;Zoë;'1200,5'\n2026-07-14;Al;'30'",
    "JSON in a string": JSON.stringify({ d: JSON.stringify(objects) }),
    "R's row names": '"Date" "Name" "Steps"\n"1" 2026-07-13 "Zoë" 1200.5\n"2" 2026-07-14 "Al" 30',
    "a spreadsheet's subtotals": `${header}\n${zoe}\n2026-07-13 Total,,1200.5\n${al}\n,Al Total,30`,
    "a footer with the time of printing": `${clean}\n2026-08-01 10:00,Front desk`,
    "a footer that is padded to the table's width": `${clean}2026-08-01,Page 1 of 1,`,
    "a version before the date":
      "Firmware,Recorded,Name,Steps\n1.10.20,2026-07-13,Zoë,1200.5\n1.10.20,2026-07-14,Al,30",
    "currency after the number": "Date;Name;Steps\n2026-07-13;Zoë;1 200,5 Ft\n2026-07-14;Al;30 Ft",
    "JSON with a list under each name": JSON.stringify({
      ...Object.fromEntries(objects.map(({ Name, ...day }) => [Name, [day]])),
      totals: [{ Date: "2026-07-14", Steps: 1230.5 }],
    }),
    "JSON days that each list names": JSON.stringify(
      objects.map(({ Date, ...row }) => ({ Date, guests: [row] })),
    ),
    "JSON by group, each with a date of its own": JSON.stringify(
      objects.map(({ Name, ...day }) => ({ Name, synced: "2026-08-01", days: [day] })),
    ),
    "JSON rows that list their details": JSON.stringify(
      objects.map((row) => ({ ...row, laps: [{ Date: row.Date, Steps: 1 }] })),
    ),
    "JSON with a row under each id": JSON.stringify({ "-x1": objects[0], "-x2": objects[1] }),
    "JSON by group, the first without rows": JSON.stringify([
      { Name: "Bo", days: [] },
      ...objects.map(({ Name, ...day }) => ({ Name, days: [day] })),
    ]),
    "JSON with Unix time beside a longer list": JSON.stringify({
      tags: [{ id: 1 }, { id: 2 }, { id: 3 }],
      rows: objects.map((row) => ({ ...row, Date: Date.parse(row.Date) })),
    }),
    "JSON objects one after another": objects.map((row) => JSON.stringify(row, null, 2)).join("\n"),
    "SQL Server's footer": `${clean}\n(2 rows affected)\n\nCompletion time: 2026-08-01T10:00:00.123+02:00`,
    "spreadsheet serials": "Date,Name,Steps\n46216,Zoë,1200.5\n46217,Al,30",
    "spreadsheet serials with a time": "Timestamp,Name,Steps\n46216.333333,Zoë,1200.5\n46217.5,Al,30",
    "a JSON array": JSON.stringify(objects, null, 2),
    "JSON in a wrapper": JSON.stringify({ links: [{ self: "/" }], d: { results: objects } }),
    "JSON in a wrapper, a row on each line": `{"rows": [${first},\n${second}]}`,
    "JSON with a comment and a last comma": `// saved\n[${first},${second},]`,
    "JSON beside a longer list": JSON.stringify({
      devices: [{ id: 1 }, { id: 2 }, { id: 3 }],
      rows: objects,
    }),
    "JSON by group": JSON.stringify(objects.map(({ Name, ...day }) => ({ Name, days: [day] }))),
    "a date in three columns": "Year,Month,Day,Name,Steps\n2026,7,13,Zoë,1200.5\n2026,Jul,14,Al,30",
    "JSON Lines": `${first}\r\n\r\n${second.replace("Steps", "steps")}`,
    "JSON arrays under a header": JSON.stringify([Object.keys(objects[0]), ...objects.map(Object.values)]),
    "JSON columns and data": JSON.stringify({
      columns: Object.keys(objects[0]),
      data: objects.map(Object.values),
    }),
    "JSON by column":
      '{"daily":{"Date":["2026-07-13","2026-07-14"],"Name":["Zoë","Al"],"Steps":[1200.5,30]}}',
    "JSON by day": '{"2026-07-13":{"Name":"Zoë","Steps":"1200.5"},"2026-07-14":{"Name":"Al","Steps":"30"}}',
    "pandas' JSON":
      '{"Date":{"0":1783900800000,"1":1783987200000},"Name":{"0":"Zoë","1":"Al"},"Steps":{"0":1200.5,"1":30}}',
  };
  for (const [name, content] of Object.entries(files)) {
    it(name, async () => {
      const table = await read(content);
      expect([...table.date.days]).to.eql([20260713, 20260714]);
      expect(groupsOf(table)).to.eql(["Zoë", "Al"]);
      expect(valuesOf(table)).to.eql({ Steps: [1200.5, 30] });
      expect(remarksOf(table)).to.eql([]);
    });
  }

  it("any rows, in any dialect", async () => {
    const row = fc.record({
      day: fc.date({ min: new Date("1990-01-01"), max: new Date("2060-01-01"), noInvalidDate: true }),
      name: fc.string({ unit: fc.constantFrom(...'aZé ,;|\t"\n<') }).map((text) => `x${text}x`),
      cents: fc.option(fc.integer()),
    });
    const dialect = fc.record({
      delimiter: fc.constantFrom(",", ";", "\t", "|"),
      lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
      locale: fc.constantFrom("en-US", "de-DE", "fr-FR", "de-CH", "en-IN"),
      dateStyle: fc.constantFrom("medium", "long", "full"),
      encode: fc.constantFrom(String, (text) => utf16(`\uFEFF${text}`)),
      title: fc.constantFrom("", "My export\n\n"),
    });
    const property = fc.asyncProperty(fc.array(row, { minLength: 1 }), dialect, async (rows, style) => {
      const { delimiter, locale, dateStyle } = style;
      const quoted = (cell) =>
        cell.includes(delimiter) || /["\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
      const lines = rows.map(({ day, name, cents }) => [
        day.toLocaleDateString(locale, { dateStyle, timeZone: "UTC" }),
        name,
        cents === null ? "NULL" : (cents / 100).toLocaleString(locale, { minimumFractionDigits: 2 }),
      ]);
      const text = [["Date", "Name", "Sum"], ...lines]
        .map((cells) => cells.map(quoted).join(delimiter))
        .join("\n");
      const table = await read(style.encode((style.title + text).replaceAll("\n", style.lineEnd)), {
        group: "Name",
      });

      expect([...table.date.days]).to.eql(
        rows.map(({ day }) => +day.toJSON().slice(0, 10).replaceAll("-", "")),
      );
      expect(groupsOf(table)).to.eql(rows.map(({ name }) => name));
      const sums = rows.map(({ cents }) => (cents === null ? NaN : cents / 100));
      expect(valuesOf(table)).to.eql(sums.every(Number.isNaN) ? {} : { Sum: sums });
      expect(remarksOf(table)).to.eql([]);
    });
    await fc.assert(property, { seed: 11, numRuns: 150 });
  });
});

describe("readTable's choice of columns", () => {
  it("does not add up identifiers or positions", async () => {
    const names = ",id,USERID,order_no,Zip,Kundennummer,Tag,Year,Latitude,Date,Paid,Number of steps";
    const table = await read(
      `${names}\n0,7,5,1,6020,9,007,2026,47.2,2026-07-13,3,4\n1,8,5,2,6021,8,012,2026,47.3,2026-07-14,5,6`,
    );
    expect(valuesOf(table)).to.eql({ Paid: [3, 5], "Number of steps": [4, 6] });
  });

  it("says why a column that looks like numbers is left out", async () => {
    const { columns } = await read(
      "Date,Order no,Year,Reading,Street,A\n2026-07-13,7,2026,120/80,12 Long Lane,1",
    );
    expect(columns.filter(({ leftOut }) => leftOut).map(({ name, leftOut }) => [name, leftOut])).to.eql([
      ["Order no", { reason: "it holds identifiers" }],
      ["Year", { reason: "it is a date, a place or a version" }],
      ["Reading", { reason: '"120/80" is not a number', isFault: true }],
    ]);
  });

  it("takes units from a row below the header", async () => {
    const { numbers } = await read("Date,Outside,Rain\n,[°C],mm\n2026-07-13,21,4");
    expect(numbers.map(({ unit }) => unit)).to.eql(["°C", "mm"]);
  });

  it("keeps apostrophes and delimiters within single quotes", async () => {
    const text = `Date,Shop,A\n'2026-07-13','Al's, "Inn"','1'\n'2026-07-14','Bo''s',''`;
    const table = await read(text, { group: "Shop" });
    expect([groupsOf(table), valuesOf(table)]).to.eql([[`Al's, "Inn"`, "Bo's"], { A: [1, NaN] }]);
  });

  it("adds up amounts whose names only sound like dates or identifiers", async () => {
    const table = await read(
      "Date,Day visitors,Total number,App version,exp_year,Conversion\n2026-07-13,30000,4,17.4,2030,7",
    );
    expect(valuesOf(table)).to.eql({ "Day visitors": [30_000], "Total number": [4], Conversion: [7] });
  });

  it("says which debit and credit marks it does not know", async () => {
    const notesOf = async (...marks) =>
      (await read(`Date,Amount,Debit/Credit\n${marks.map((mark) => `2026-07-13,5,${mark}`).join("\n")}`))
        .notes;
    expect(await notesOf("D", "C", "R")).to.eql([
      '"Amount" takes its sign from "Debit/Credit", where "R" counts as a credit.',
    ]);
    expect(await notesOf("Wn", "Ma")).to.eql([
      'The marks in "Debit/Credit" are unknown, so debits are not subtracted.',
    ]);
  });

  it("tells columns with the same name apart, and takes any name", async () => {
    const table = await read("Date,A,A,__proto__,constructor\n2026-07-13,1,2,3,__proto__", {
      group: "constructor",
    });
    expect(table.numbers.map(({ name, values }) => [name, values[0]])).to.eql([
      ["A", 1],
      ["A (2)", 2],
      ["__proto__", 3],
    ]);
    expect(groupsOf(table)).to.eql(["__proto__"]);
  });

  it("follows the options, whatever their case and spacing", async () => {
    const text =
      "Booked,Paid on,Shop,Till no,Sum,Tip\n2026-07-13,2026-07-20,A,1,5,1\n2026-07-14,2026-07-21,A,2,6,2";
    const table = await read(text, {
      date: "paid_on",
      group: "TIP",
      include: ["tillno", "absent"],
      exclude: ["sum"],
    });
    expect([table.date.days[0], groupsOf(table), valuesOf(table)]).to.eql([
      20260720,
      ["1", "2"],
      { "Till no": [1, 2] },
    ]);
    expect((await read(text, { group: null })).group).to.equal(undefined);
  });

  it("keeps a column whose many gaps are marked in a way of its own", async () => {
    const table = await read(`Date,Snow\n${"2026-07-13,missing\n".repeat(3)}2026-07-14,4\n2026-07-15,5`);
    expect([valuesOf(table), table.incomplete.count]).to.eql([{ Snow: [NaN, NaN, NaN, 4, 5] }, 3]);
  });

  it("takes a dated footer for a footer", async () => {
    const table = await read("Name,Date,A\nAl,2026-07-13,1\nAl,2026-07-14,2\nExported on,2026-08-03");
    expect([[...table.date.days], remarksOf(table)]).to.eql([[20260713, 20260714], []]);
  });

  it("names the columns of a file without a header", async () => {
    expect(valuesOf(await read("2026-07-13,5\n2026-07-14,6\n"))).to.eql({ "Column 2": [5, 6] });
  });

  it("reads a bank statement, with its currency", async () => {
    const table = await read(
      'Konto;DE02 1203\nZeitraum;01.07.2026 - 31.07.2026\nKontostand vom 31.07.2026;"1.000,00 €"\n\n' +
        "Buchungstag;Valuta;Text;Betrag\n01.07.26;02.07.26;Miete, Juli;-1.250 €\n03.07.26;03.07.26;Lohn;2.400,10 €",
    );
    expect([...table.date.days]).to.eql([20260701, 20260703]);
    expect([table.numbers[0].unit, valuesOf(table)]).to.eql(["€", { Betrag: [-1250, 2400.1] }]);
  });

  it("finds numbers that begin far down, and nested ones", async () => {
    const lines = '{"at":"2026-07-13","a":{"b":1},"c":null}\n'.repeat(9000);
    const table = await read(`${lines}{"at":"2026-07-14","c":2,"d":3}`);
    const ends = table.numbers.map(({ name, values }) => [name, values[0], values.at(-1)]);
    expect(ends).to.eql([
      ["a.b", 1, NaN],
      ["c", NaN, 2],
      ["d", NaN, 3],
    ]);
  });
});

describe("readTable on times", () => {
  it("dates a row by its day, not by its last update", async () => {
    const { date } = await read("update_time,count,day_time\n2026-07-14 01:00:00,5,1783900800000");
    expect([...date.days]).to.eql([20260713]);
  });

  const column = (name, cells, date = "2026-07-1#") =>
    read([`Date;${name}`, ...cells.map((cell, row) => `${date.replace("#", row)};${cell}`)].join("\n"));

  const durations = [
    ["Time", ["01:12:45", "26:15:30"], [4365, 94_530]],
    ["Time", ["00:44:10", "--", "27:05"], [2650, NaN, 1625]],
    ["Zeit", ["06:08:51,5", "07:00:00"], [22_131.5, 25_200], "2026-07-1# 07:10"],
    ["Duration", ["08:30:00", "1 days 02:00:00", "1.00:00:01"], [30_600, 93_600, 86_401]],
    ["Avg Pace", ["5:30", "12:01"], [330, 721]],
    ["Hours", ["7:30", "-0:15", "+26:15"], [27_000, -900, 94_500]],
    ["Time in bed", ["8:05", "7:00"], [29_100, 25_200]],
    ["Asleep", ["7h 32min", "45min", "PT1H5S"], [27_120, 2700, 3605]],
  ];
  for (const [name, cells, seconds, date] of durations) {
    it(`reads ${name} of ${cells[0]} as a duration`, async () => {
      const table = await column(name, cells, date);
      expect([valuesOf(table), table.numbers[0].isDuration]).to.eql([{ [name]: seconds }, true]);
      expect(remarksOf(table)).to.eql([]);
    });
  }

  const clocks = [
    ["Time", ["08:15:00", "19:40:12"]],
    ["Time", ["1:15 AM", "2:40 PM"]],
    ["Time", ["00:10:00", "00:20:00", "00:30:00"], "2026-07-13"],
    ["Time", ["01:10:00", "01:10:00"], "2026-07-1# 01:10"],
    ["Sleep start", ["00:30", "01:10"]],
    ["Sunrise", ["04:58", "04:59"], "2026-07-1# 12:00"],
    ["Uhrzeit", ["23:00", "24:00"]],
  ];
  for (const [name, cells, date] of clocks) {
    it(`takes ${name} of ${cells[0]} for a time of day`, async () => {
      const { numbers, columns } = await column(name, cells, date);
      expect([numbers, columns[1].leftOut]).to.eql([[], { reason: "it holds times of day" }]);
    });
  }

  it("takes the time after a distance for that of the workout", async () => {
    const table = await read("Date,Time,Km,Time\n2026-07-13,18:00,5,22:10\n2026-07-14,07:30,5,23:05");
    expect(valuesOf(table)).to.eql({ Km: [5, 5], "Time (2)": [1330, 1385] });
  });

  it("reads such a column as durations when told to", async () => {
    expect(valuesOf(await read("Date,Time\n2026-07-13,08:15:00", { include: ["time"] }))).to.eql({
      Time: [29_700],
    });
  });

  it("keeps the time of each row, from its date or from a column beside it", async () => {
    const timesIn = async (text) => [...(await read(text)).date.times];
    expect(
      await timesIn("Date,A\n2026-07-13T09:05:01+02:00,1\n7/13/2026 12:30 AM,1\n7/13/2026 1:00:00 p.m.,1"),
    ).to.eql([32_701, 1800, 46_800]);
    expect(await timesIn("Date,Time,A\n2026-07-13,9:05,1\n2026-07-13,21:00,1")).to.eql([32_700, 75_600]);
    const [later, earlier] = await timesIn("Timestamp,A\n1783940000,1\n1783930000,1");
    expect(later).to.be.above(earlier);
  });

  it("does not take a logger's seconds for spreadsheet serials", async () => {
    const table = await read("Timestamp,Date,A\n40000.125,2026-07-13,1\n40001.250,2026-07-13,1");
    expect(table.date.name).to.equal("Date");
  });
});

describe("readTable on tables that follow one another", () => {
  it("reads them together, whatever their widths, and reports one without dates", async () => {
    const table = await read(
      "Foods\nDate,Eaten\n2026-07-13,70\n\nActivities\nSteps,Date,B,C,D\n9000,2026-07-13,,,\n800,2026-07-14,,,\n\n" +
        "Sleep\nStart Time,End Time,Asleep\n2026-07-15 11:12PM,2026-07-16 7:00AM,7:30\n\nGoals\nDay,Goal\nMonday,5",
    );
    expect([...table.date.days]).to.eql([20260713, 20260713, 20260714, 20260715]);
    expect(valuesOf(table)).to.eql({
      Eaten: [70, NaN, NaN, NaN],
      Steps: [NaN, 9000, 800, NaN],
      Asleep: [NaN, NaN, NaN, 27_000],
    });
    expect(remarksOf(table)).to.eql([
      "Line 16: it belongs to a table without dates, which starts on line 15.",
    ]);
  });

  it("judges the columns of a table that starts far down", async () => {
    const table = await read(
      `Date,A\n${"2026-07-13,1\n".repeat(900)}Date,A,Duration,Run ID\n2026-07-14,2,0:10:00,7`,
    );
    expect(table.numbers.map(({ name, values }) => [name, values[0], values.at(-1)])).to.eql([
      ["A", 1, 2],
      ["Duration", NaN, 600],
    ]);
    expect(remarksOf(table)).to.eql([]);
  });

  it("keeps a summary by month apart from the days", async () => {
    const table = await read("Date,Steps\n2026-07-13,1\n2026-07-14,2\n\nMonth,Steps\n2026-07,3");
    expect(valuesOf(table)).to.eql({ Steps: [1, 2, NaN], "Steps (2)": [NaN, NaN, 3] });
  });

  it("does not let a row with a cell too many spill into another table's column", async () => {
    const table = await read("Date,A\n2026-07-13,1\n2026-07-14,1,5\n\nDate,B\n2026-07-13,2\n2026-07-14,2,5");
    expect([valuesOf(table), table.skipped.count]).to.eql([{ A: [1, NaN], B: [NaN, 2] }, 2]);
  });
});

describe("readTable on what can be read two ways", () => {
  it("asks about the order of day and month, and takes the answer", async () => {
    const text = "Date,Steps\n01/02/2026,1\n03/04/2026,2";
    const { message, choices } = await failure(text);
    expect(message).to.include('"01/02/2026"');
    expect(choices.map(({ label }) => label)).to.eql([
      "Day first: 1 February 2026",
      "Month first: 2 January 2026",
    ]);
    expect([...(await read(text, choices[1].options)).date.days]).to.eql([20260102, 20260304]);
  });

  it("lets the last row of a long file settle dates and numbers", async () => {
    const table = await read(
      `Date\tA\tB\n${"01/02/2026\t1,234\t1,234\n".repeat(30_000)}01/13/2026\t1,5\t1.5`,
    );
    expect([table.date.days[0], ...table.numbers.map(({ values }) => values[0])]).to.eql([
      20260102, 1.234, 1234,
    ]);
  });

  it("asks when a short year may come first", async () => {
    const text = "Date,A\n26-07-13,1\n26-07-14,2";
    const { choices } = await failure(text);
    expect(choices.map(({ label }) => label)).to.eql(["Day first: 26 July 2013", "Year first: 13 July 2026"]);
    expect([...(await read(text, choices[1].options)).date.days]).to.eql([20260713, 20260714]);
  });

  it("asks when rows contradict each other", async () => {
    expect((await failure("Date,A\n13/01/2026,1\n01/13/2026,1\n01/02/2026,1")).choices).to.have.length(2);
  });

  it("settles 1,234 by the rest of the file, or else asks", async () => {
    const firstValue = async (text, options?) => (await read(text, options)).numbers[0].values[0];
    expect(await firstValue('Date,A\n2026-07-13,"1,234"')).to.equal(1234);
    expect(await firstValue("Date,A\n2026-07-13,1.234")).to.equal(1.234);
    expect(await firstValue("Date;A;B\n2026-07-13;1.234;0,5")).to.equal(1234);
    expect(await firstValue("Date;A\n13.07.2026;1.234")).to.equal(1234);
    expect(await firstValue("Date;A\n2026-07-13;1,234\n2026-07-14;870")).to.equal(1234);
    expect(await firstValue("Date;A\n2026-07-13;12.345\n2026-07-14;9876")).to.equal(12_345);
    expect(await firstValue("Date\tA\n07/13/2026\t1,234")).to.equal(1234);
    expect((await failure("Date;A\n2026-07-13;4.200\n2026-07-14;1500")).choices).to.have.length(2);
    const { choices } = await failure("Date;A\n2026-07-13;1,234");
    expect(await firstValue("Date;A\n2026-07-13;1,234", choices[0].options)).to.equal(1.234);
  });

  it("asks about a code page that is not Western", async () => {
    const bytes = latin1("Date,Name,A\n2026-07-13,\xCC\xE0\xF0\xE8\xFF,1");
    const { options } = (await failure(bytes)).choices.find(({ label }) => label === "Мария (Cyrillic)");
    expect(groupsOf(await read(bytes, options))).to.eql(["Мария"]);
  });

  it("reads UTF-8 and Windows-1252 in one file", async () => {
    expect(groupsOf(await read(latin1("Date,Name\n2026-07-13,Zo\xEB\n2026-07-14,Zo\xC3\xAB")))).to.eql([
      "Zoë",
      "Zoë",
    ]);
  });
});

describe("readTable on faults", () => {
  it("names each bad row by its line, and keeps the rest", async () => {
    const rows = ['2026-07-13,"two\nlines",1', "", "2026-02-30,a,2", ",a,4", "2026-07-14,a,1,000", "a note"];
    rows.push(
      "2026-07-15,a,#DIV/0!",
      "2026-07-16,a",
      "2026-07-17,a,n/a",
      "2026-07-18,a,--",
      "2026-07-19,a,8",
    );
    const table = await read(`Date,Name,Steps\n${rows.join("\n")}`);
    expect(valuesOf(table).Steps).to.eql([1, NaN, NaN, NaN, NaN, 8]);
    expect(remarksOf(table)).to.eql([
      'Line 5: "2026-02-30" is not a date.',
      "Line 6: it has no date.",
      "Line 7: it has 4 cells, but the header has 3.",
      'Line 8: "a note" is not a date.',
      'Line 9: "#DIV/0!" in "Steps" is not a number.',
      "Line 10: it has only 2 of 3 cells.",
    ]);
  });

  it("reports a bad first row, and a last one that was cut short", async () => {
    const table = await read("Date,Steps\nyesterday,1\n2026-07-13,2\n2026-07-14,3\n2026-0");
    expect(remarksOf(table)).to.eql([
      'Line 2: "yesterday" is not a date.',
      'Line 5: "2026-0" is not a date.',
    ]);
  });

  it("leaves out a total that has a date, but not a shop of that name", async () => {
    const rows = ["13;Inn;1.200", "13;Bar;30", "13;Total;1.230", "14;Inn;5", "14;Total;60"];
    const table = await read(`Date;Shop;Sum\n${rows.map((row) => `2026-07-${row}`).join("\n")}`);
    expect(valuesOf(table)).to.eql({ Sum: [1200, 30, 5, 60] });
    expect(remarksOf(table)).to.eql(["Line 4: it is the total of the rows above."]);
  });

  it("does not take a last row with another delimiter for a footer", async () => {
    const table = await read("Id,Date,A\na1,2026-07-13,1\na2,2026-07-14,2\na3;2026-07-15;4");
    expect(remarksOf(table)).to.eql(["Line 4: it has no date."]);
  });

  it("does not add kilometres to metres", async () => {
    const table = await read("Date,Way\n2026-07-13,5 km\n2026-07-14,800 m\n2026-07-15,2 km");
    expect(remarksOf(table)).to.eql(['Line 3: "800 m" in "Way" is not in km.']);
  });

  it("loses no row to a stray quote", async () => {
    const table = await read(
      'Date,Name,A\n2026-07-13,"Big" hike,1\n2026-07-14,"open,2\n2026-07-15,"b, c",3\n2026-07-16,"d,4',
    );
    expect([groupsOf(table), valuesOf(table)]).to.eql([
      ['"Big" hike', '"open', "b, c", '"d'],
      { A: [1, 2, 3, 4] },
    ]);
  });

  it("reports data above the header, and a date column that is mostly bad", async () => {
    const table = await read("2026-07-12,1\n\nDate,A,B\n2026-07-13,1,1\n2026-07-14,1,1\nx,2,2\ny,3,3\nz,4,4");
    expect([table.skipped.count, remarksOf(table)[0]]).to.eql([4, "Line 1: it stands above the header."]);
  });

  it("counts lines and keeps letters whole across the pieces of a long file", async () => {
    const table = await read(
      `Date,Name,A\r\n${'2026-07-13,"é€\r\n😀",1\r\n'.repeat(60_000)}${"never,x,1\r\n".repeat(25)}`,
    );
    expect([table.date.days.length, table.group.labels, table.skipped.count]).to.eql([
      60_000,
      ["é€\n😀"],
      25,
    ]);
    expect(table.skipped.examples[0]).to.include("Line 120002:");
  });

  it("skips a broken line of JSON Lines", async () => {
    const table = await read('{"day":"2026-07-13","a":1}\n{"day":\n{"day":"2026-07-14","a":2}\n');
    expect(remarksOf(table)).to.eql(["Line 2: it is not a JSON object."]);
  });

  it("loses no row in silence, whatever is typed into another", async () => {
    const damage = fc.string({ unit: fc.constantFrom(...'",;\t\n\r 1.-a[{é'), maxLength: 6 });
    const property = fc.asyncProperty(damage, fc.nat(16), async (text, at) => {
      const damaged = "2026-07-15,Al,64".slice(0, at) + text + "2026-07-15,Al,64".slice(at);
      const table = await read(
        `Date,Name,A\n2026-07-13,Al,1\n2026-07-14,"B, o",2\n${damaged}\n2026-07-16,Al,4\n2026-07-17,"B, o",8`,
        { dateOrder: "day-first", decimalMark: "." },
      );
      const values = valuesOf(table).A;
      expect([...values.slice(0, 2), ...values.slice(-2)]).to.eql([1, 2, 4, 8]);
      expect(values.length + table.skipped.count).to.be.at.least(5);
    });
    await fc.assert(property, { seed: 13, numRuns: 120 });
  });

  const unreadable = [
    ["", /empty/],
    ["Date,Steps\n", /no rows below its header/],
    ["Name,Steps\nA,30000\nB,40000", /No column holds dates: the columns are "Name", "Steps"/],
    ["Date,Steps\nsoon,1\nlater,2", /"Date" holds the likes of "soon"/],
    ["Date,Km\n2026-07-13,1,5\n2026-07-14,2,5", /No row could be read. Line 2: it has 3 cells/],
    ['[{"Date":"2026-07-13"},\n{"Da', /JSON stops in the middle, on line 2/],
    ["[{'Date':'2026-07-13'}]", /not valid JSON/],
    ['{"rows":[]}', /no list of rows/],
    ["PK\x03\x04", /Excel workbook/],
    ["\x89PNG\r\n\x1A\n\0\0\0\x01\x02", /not a text file/],
    [`BM6u\0\0\0\0\0\x006\0\0\0(\0\0\0d\0\0\0d\0\0\0\x01\0\x18\0${"x".repeat(2000)}`, /not a text file/],
    ["<!doctype html><title>Sign in</title>", /HTML/],
    [`Date${",a".repeat(500)}\n2026-07-13${",1".repeat(500)}`, /limit of 500 columns/],
  ];
  for (const [content, cause] of unreadable) {
    it(`says ${cause}`, async () => expect((await failure(content)).message).to.match(cause));
  }

  it("refuses a huge file without reading it", async () => {
    const part = new Blob([new Uint8Array(1e6)]);
    expect((await failure(new Blob(Array(501).fill(part)))).message).to.include(
      "501 MB, and the limit is 500 MB",
    );
  });

  it("reports progress, and stops when told to", async () => {
    const stop = new AbortController();
    const shares = [];
    const onProgress = (share) => shares.push(share) === 2 && stop.abort();
    const text = `Date,A\n${"2026-07-13,1\n".repeat(100_000)}`;
    const error = await read(text, { signal: stop.signal, onProgress }).catch((error) => error);
    expect([error.name, shares.length]).to.eql(["AbortError", 2]);
    expect(shares[1]).to.be.within(shares[0], 0.9);
  });
});

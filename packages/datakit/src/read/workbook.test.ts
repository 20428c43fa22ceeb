import { expect } from "chai";
import { strToU8, zipSync } from "fflate";
import { readTable } from "../index.ts";

/** A cell is text, a number, [number] with a date's format, or [number, style]. */
const cellXml = (cell, place) =>
  typeof cell === "string"
    ? `<c r="${place}" t="inlineStr"><is><t>${cell}</t></is></c>`
    : `<c r="${place}" s="${cell[1] ?? +Array.isArray(cell)}"><f>A1</f><v>${cell[0] ?? cell}</v></c>`;
const rowXml = (cells, row) =>
  `<row r="${row + 1}">${cells.map((cell, column) => cellXml(cell, "ABCDE"[column] + (row + 1))).join("")}</row>`;

function workbook(sheets, { settings = "", level = 6, format = "0" } = {}) {
  const names = Object.keys(sheets);
  const type = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const each = (xml) => names.map(xml).join("");
  const files = {
    "xl/workbook.xml": `<workbook xmlns:r="${type}"><workbookPr ${settings}/><sheets>${each((name) => `<sheet name="${name}" r:id="${name}"/>`)}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each((name) => `<Relationship Id="${name}" Type="${type}/worksheet" Target="${name}.xml"/>`)}</Relationships>`,
    "xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="${format.replaceAll('"', "&quot;")}"/></numFmts><cellStyleXfs><xf numFmtId="9"/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="9"/><xf numFmtId="164"/></cellXfs></styleSheet>`,
  };
  for (const [name, rows] of Object.entries(sheets)) {
    files[`xl/${name}.xml`] =
      `<worksheet><sheetData>${rows.map?.(rowXml).join("") ?? rows}</sheetData></worksheet>`;
  }
  return zipSync(Object.fromEntries(Object.entries(files).map(([name, xml]) => [name, strToU8(xml)])), {
    level,
  });
}

const read = (bytes) => readTable(new Blob([bytes]));
const refusal = (bytes) =>
  read(bytes).then(
    () => "It was read.",
    ({ message }) => message,
  );
const Log = [
  ["My runs"],
  [],
  ["Date", "Km", "Duration"],
  [[46216], 1.234, [0.03125]],
  [[46217.99], 5, [1.5]],
];

describe("a workbook", () => {
  it("gives the sheet that has dates, with its numbers and durations", async () => {
    const table = await read(
      workbook({
        Cover: [
          ["Exported", [46300]],
          ["By", "Al"],
        ],
        Log,
      }),
    );
    expect([...table.date.days]).to.eql([20260713, 20260714]);
    expect(table.numbers.map(({ values }) => [...values])).to.eql([
      [1.234, 5],
      [2700, 129_600],
    ]);
    expect(table.notes[0]).to.include('"Log"');
  });

  it("takes a number's unit from its format", async () => {
    const Shop = [
      ["Date", "Share", "Other"],
      [[46216], [0.07, 2], [1.234, 3]],
      [[46217], [0.01234, 2], [-5, 3]],
    ];
    for (const [format, unit, values = [1.234, -5]] of [
      ["0.0%;[Red]-0.0%", "%", [123.4, -500]],
      ['0"%"', "%"],
      ["#,##0.00\\ [$&#8364;-407]", "€"],
      ['_("$"* #,##0.00_);_("$"* \\(#,##0.00\\)', "$"],
      ["[$CHF]\\ #,##0.00", "CHF"],
      ['General" km"', "km"],
      ["[$-409]0.00", ""],
      ['0.0,,"M"', ""],
      ['0 "boxes"', ""],
    ]) {
      const { numbers } = await read(workbook({ Shop }, { format }));
      expect(
        numbers.map(({ unit, values }) => [unit, [...values]]),
        format,
      ).to.eql([
        ["%", [7, 1.234]],
        [unit, values],
      ]);
    }
  });

  it("may count its days from 1904", async () => {
    const table = await read(workbook({ Log }, { settings: 'date1904="1"' }));
    expect([table.date.days[0], table.numbers[1].values[0]]).to.eql([20300714, 2700]);
  });

  it("is refused if it is cut short, altered, encrypted or another archive", async () => {
    const bytes = workbook({ Log }, { level: 0 });
    expect(await refusal(bytes.slice(0, -60))).to.include("damaged");
    expect(await refusal(bytes.with(String.fromCharCode(...bytes).indexOf("1.234"), 55))).to.include(
      "damaged",
    );
    expect(await refusal(Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0))).to.include("encrypted");
    expect(await refusal(zipSync({ "a.csv": strToU8("a") }))).to.include("no Excel workbook");
  });

  it("is refused if it unpacks past the limit, or past what it says", async () => {
    const saying = (size) => {
      const bytes = workbook({ Log }, { level: 0 });
      const entry = String.fromCharCode(...bytes).lastIndexOf("PK\x01\x02");
      new DataView(bytes.buffer).setUint32(entry + 24, size, true);
      return bytes;
    };
    expect(await refusal(saying(3e8))).to.include("the limit is 200 MB");
    expect(await refusal(saying(10))).to.include("damaged");
    const far = `<row r="1048576">${cellXml(1, "XFD1048576")}</row>`;
    expect(await refusal(workbook({ Far: far }))).to.include("20 million cells");
  });
});

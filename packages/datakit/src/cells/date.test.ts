import { expect } from "chai";
import { parseDate, parseNumericDate } from "./date.ts";

describe("parseDate", () => {
  const july13 = `
    2026-07-13 | 2026/7/13 | 2026.07.13 | 2026. 7. 13. | 2026年7月13日 | 2026년 7월 13일 오후 3:02 | 20260713T235000Z
    2026-07-13T23:50:00.000Z | 2026-07-13T00:10:00+13:00 | 2026-07-13 23:50:00.1234567 -08:00 | 2026-07-13+02:00
    2026-07-13 23:50:00+00 | 2026-07-13 23:50:00 UTC | 2026-07-13 23:50:00 -0700 | 2026-07-13T23:50+02:00[Europe/Vienna]
    2026-07-13-23.50.00.000000 | 2026/07/13 01:00:00 | '2026-07-13 | ="2026-07-13" | ２０２６－０７－１３ | 2026-07-13Z
    13/07/2026 | 13.07.26 | 13-07-2026 | 13. 7. 2026 | 7/13/2026 | 7/13/26 11:50 PM | 13.07.2026, 23:50 Uhr | 13.7.2026 23.50
    Mon 13/07/2026 | Mo, 13.07.2026 | 23:50 13/07/2026 | 13/07/2026 11:50:00 p. m. | 7/13/2026 11:50:00 PM EST
    Jul 13 2026 | July 13th, 2026 | Jul 13, 2026, 3:02:23 PM | Jul 13, 2026 at 3:02 PM | Jul 13 2026 12:00AM | 2026-Jul-13
    13-JUL-26 | 13-JUL-26 11.50.00.000000 PM | 13JUL2026 | 13JUL2026:23:50:00 | 13/Jul/2026:23:50:00 +0200 | 13th of July 2026
    Mon, 13 Jul 2026 23:50:00 GMT | Mon Jul 13 23:50:00 CEST 2026 | Mon Jul 13 2026 23:50:00 GMT+0200 (Central European Time)
    Montag, 13. Juli 2026 | 13 juil. 2026 à 23:50 | 13 de julio de 2026 | 13 lipca 2026 | 13 июля 2026 г.
    /Date(1783900800000)/ | /Date(1783893600000+0200)/`;

  for (const line of july13.trim().split("\n")) {
    it(`reads ${line.trim()}`, () => {
      for (const text of line.trim().split(" | ")) {
        const reading = parseDate(text);
        expect(reading?.dayFirst || reading?.monthFirst, text).to.equal(20260713);
      }
    });
  }

  it("reads each month as the browser writes it in other languages", () => {
    for (const locale of "en-GB de de-AT fr es it nl pt sv da nb pl cs ru tr".split(" ")) {
      for (const dateStyle of ["medium", "long", "full"]) {
        const format = new Intl.DateTimeFormat(locale, { dateStyle, timeZone: "UTC" });
        for (let month = 1; month <= 12; month++) {
          const text = format.format(Date.UTC(2026, month - 1, 23));
          expect(parseDate(text)?.dayFirst, text).to.equal(20260023 + month * 100);
        }
      }
    }
  });

  it("takes a month for its first day", () => {
    for (const text of ["2026-07", "07/2026", "July 2026"])
      expect(parseDate(text).dayFirst).to.equal(20260701);
  });

  it("gives both readings where the order is open", () => {
    expect(parseDate("01/02/2026")).to.include({ dayFirst: 20260201, monthFirst: 20260102 });
  });

  it("knows leap years, and the century of a short year", () => {
    expect(parseDate("2024-02-29").dayFirst).to.equal(20240229);
    expect(parseDate("31-Dec-99").dayFirst).to.equal(19991231);
  });

  it("refuses what only looks like a date", () => {
    const texts =
      "2026-02-29|2026-13-01|0000-00-00|31/31/2026|2026.07|12.5|1-218-0815|10:30:00|Total July 2026|May 5";
    for (const text of [
      ...texts.split("|"),
      "2026-07-13;10",
      "2026-07-13,10",
      "Jul 13 2026,10",
      "2026",
      "",
    ]) {
      expect(parseDate(text), text).to.equal(undefined);
    }
  });
});

describe("parseNumericDate", () => {
  it("reads compact dates, spreadsheet serials and Unix time", () => {
    for (const cell of [
      "20260713",
      20260713,
      "46216",
      "46216,99",
      1783900800,
      1783987199999,
      "1783900800000000",
    ]) {
      expect(parseNumericDate(cell)?.dayFirst, `${cell}`).to.equal(20260713);
    }
  });
});

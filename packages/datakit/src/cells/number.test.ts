import { expect } from "chai";
import fc from "fast-check";
import { parseNumber } from "./number.ts";

describe("parseNumber", () => {
  it("reads the usual spellings", () => {
    const spellings = [
      "1234.5",
      "1234,5",
      "1,234.5",
      "1.234,50",
      "1 234,5",
      "1\u202F234,5",
      "1’234.50",
      "+1234.5",
    ];
    spellings.push(
      "1.2345E+03",
      "1,2345e3",
      " 1234.5 ",
      "１２３４.５",
      "$1,234.50",
      "1.234,50 €",
      "CHF 1'234.50",
    );
    for (const text of spellings)
      expect(parseNumber(text), text).to.include({ value: 1234.5, unsure: false });
    expect(parseNumber("1,23,456").value).to.equal(123456);
    expect(parseNumber("1.234.567")).to.include({ value: 1234567, mark: "," });
    expect(parseNumber(".5").value).to.equal(0.5);
    expect(parseNumber("12,-").value).to.equal(12);
    expect(parseNumber("12.4 km")).to.include({ value: 12.4, unit: "km" });
  });

  it("reads a bank's ways to say minus", () => {
    for (const text of [
      "-12.50",
      "−12.50",
      "12,50-",
      "(12.50)",
      "($12.50)",
      "$(12.50)",
      "-$12.50",
      "€ -12,50",
      "12.50 DR",
    ]) {
      expect(parseNumber(text)?.value, text).to.equal(-12.5);
    }
  });

  it("is unsure only where a mark could group thousands", () => {
    expect(["1,234", "-123.456"].map((text) => parseNumber(text).unsure)).to.eql([true, true]);
    expect(["0,234", "1234,567", "1,23", "1 234"].some((text) => parseNumber(text).unsure)).to.equal(false);
  });

  it("refuses everything else", () => {
    const texts =
      "|-|.|a1|0x10|1e999|Infinity|12:30|1-2|13.07.2026|1,2,3|1.234.56|12 34|1,234.567.890|about 5|(5|--5";
    for (const text of texts.split("|")) expect(parseNumber(text), text).to.equal(undefined);
  });

  it("agrees with JavaScript to the last bit", () => {
    const agrees = (value) => parseNumber(String(value)).value === value;
    const amounts = fc.integer().map((cents) => cents / 100);
    fc.assert(fc.property(fc.oneof(amounts, fc.double({ noNaN: true, noDefaultInfinity: true })), agrees), {
      seed: 5,
      numRuns: 2000,
    });
  });
});

// Many statements write every amount without a sign, and say in another column which way it went.
import { fold, quote, textOf } from "../cells/text.ts";
import type { Table } from "../table.ts";
import { words } from "./names.ts";
import type { Survey } from "./survey.ts";

/** The marks for a debit and for a credit. A lone dash is an empty cell to the reader. */
const MARKS = [
  "s h, d c, d k, dr cr, db cr, dbit crdt, af bij, out in,  +, soll haben, debit credit, debet credit, debet kredit",
  "debito credito, debe haber, dare avere, cargo abono, belastung gutschrift, lastschrift gutschrift",
  "withdrawal deposit, expense income, ausgabe einnahme, ausgang eingang",
]
  .flatMap((line) => line.split(", "))
  .map((pair) => pair.split(" "));
const NAMES_MARKS = /soll|deb[ie]t|\b(sign|vorzeichen|af bij|s ?h|d ?c|c ?d|dr ?cr|cr ?dr|cdt dbt)\b/;
/** Debit and credit are also kinds of card. */
const PAYMENT_METHOD = /\b(method|card|tender|cash)\b/;
const AMOUNT = /amount|\bamt\b|betrag|umsatz|bedrag|montant|import[eo]\b|bel[oø]p|kwota|\bvalor\b/;
const NO_AMOUNT = /balan|\bbal\b|sald|solde|stand\b|rate|kurs/;

const markOf = (cell: string | number): string => fold(textOf(cell)).replace(/\.$/, "");

/** The pair that all cells are from. If both marks occur, a few cells may have another, such as "Transfer". */
function marksIn(cells: (string | number)[]): string[] | undefined {
  const marks = cells.map(markOf);
  return MARKS.find((pair) => {
    const share = marks.filter((mark) => pair.includes(mark)).length / marks.length;
    return share === 1 || (share > 0.5 && pair.every((mark) => marks.includes(mark)));
  });
}

/** The column of debit and credit marks. C and D are also grades, so short marks need a header to agree. */
export function findSigns(columns: Survey[]): Survey | undefined {
  const hasAmount = columns.some(({ name, kind }) => kind === "number" && AMOUNT.test(words(name)));
  return columns.find(({ name, kind, cells }) => {
    if (kind !== "text" || PAYMENT_METHOD.test(words(name))) return false;
    const [debit, credit] = marksIn(cells) ?? [];
    // A header such as "Debit/Credit" above unknown marks earns a note.
    if (!credit) return hasAmount && marksIn(words(name).split(" ")) && NAMES_MARKS.test(words(name));
    if (debit === "debit" && cells.some((cell) => PAYMENT_METHOD.test(markOf(cell)))) return false;
    const hasBoth = !debit || new Set(cells.map(markOf)).size === 2;
    return debit!.length > 3 || NAMES_MARKS.test(words(name)) || (hasAmount && hasBoth);
  });
}

/** Makes the debits negative, in columns of amounts that have no signs yet. Returns a sentence for each. */
export function applySigns(numbers: Table["numbers"], signs: Table["group"], column: Survey): string[] {
  const [debit, credit] = marksIn(column.cells) ?? [];
  if (!credit) return [`The marks in "${column.name}" are unknown, so debits are not subtracted.`];
  const isDebit = signs?.labels.map((label) => markOf(label) === debit);
  if (!signs || !isDebit?.includes(true)) return [];
  const other = signs.labels.find((label) => label && ![debit, credit].includes(markOf(label)));
  const rest = other ? `, where ${quote(other)} counts as a credit` : "";
  const possible = numbers.filter(({ name, isDuration }) => !isDuration && !NO_AMOUNT.test(words(name)));
  const named = possible.filter(({ name, unit }) => AMOUNT.test(words(name)) || /\p{Sc}/u.test(name + unit));
  return (named.length ? named : possible.slice(0, 1)).flatMap(({ name, values }) => {
    if (values.some((value) => value < 0)) return [];
    for (let row = 0; row < values.length; row++)
      if (isDebit[signs.codes[row]!]) values[row] = 0 - values[row]!;
    return `"${name}" takes its sign from "${signs.name}"${rest}.`;
  });
}

import { quote } from "../cells/text.ts";
import { ReadError } from "../read-error.ts";
import type { Mark, NumberColumn } from "./number-column.ts";

export interface Clues {
  columns: NumberColumn[];
  delimiter?: string;
  hasDottedDates: boolean;
  /** Countries that write 07/13/2026 have a decimal point. */
  isMonthFirst: boolean;
  chosen?: Mark;
}

const other = (mark: Mark): Mark => (mark === "." ? "," : ".");

/** Settles 1,234 and 1.234 by the strongest clue there is, and asks when there is none. */
export function decimalMarkOf(column: NumberColumn, clues: Clues): Mark {
  if (!column.unsure) return ".";
  const isMixed = column.hasPoint && column.hasComma;
  const mark =
    shownBy(column) ?? clues.chosen ?? (isMixed ? undefined : fromContext(column.unsure.mark, clues));
  if (mark) return mark;

  const { cell, mark: written, value } = column.unsure;
  throw new ReadError(
    `Is ${quote(cell)} in the column ${quote(column.survey.name)} a decimal or a whole number?`,
    [
      { label: `A decimal: about ${Math.round(value)}`, options: { decimalMark: written } },
      { label: `A whole number: ${Math.round(value * 1000)}`, options: { decimalMark: other(written) } },
    ],
  );
}

function fromContext(written: Mark, clues: Clues): Mark | undefined {
  const { columns, delimiter = ",", hasDottedDates, isMonthFirst } = clues;
  const shown = unanimous(columns.map(shownBy));
  if (shown) return shown;
  const suggested = unanimous(columns.map(suggestedBy));
  // Countries that write 13.07.2026 have a decimal comma, and therefore separate cells by something else.
  if (delimiter === ",") return hasDottedDates ? suggested : ".";
  if (hasDottedDates) return suggested === "." ? undefined : ",";
  if (isMonthFirst) return suggested === "," ? undefined : ".";
  // Semicolons speak for a decimal comma, so a mere hint at a point is not enough.
  if (delimiter === ";") return written === "." && suggested === "." ? undefined : suggested;
  if (written === ",") return suggested;
  // Between tabs or bars a point is a decimal one, unless the numbers themselves raise a doubt.
  return suggested === "," ? undefined : ".";
}

function shownBy({ hasPoint, hasComma }: NumberColumn): Mark | undefined {
  if (hasPoint !== hasComma) return hasPoint ? "." : ",";
}

/** Beside 1500, the mark in 1,234 does not group thousands. Beside only the likes of 870, it does. */
function suggestedBy({ unsure, largestBare, smallestUnsure }: NumberColumn): Mark | undefined {
  if (!unsure || !largestBare) return;
  // Spanish and Polish group only from five digits on: 9876, but 12.345.
  const groupsFrom = smallestUnsure < 10 ? 1000 : 10_000;
  return largestBare < groupsFrom ? other(unsure.mark) : unsure.mark;
}

function unanimous(votes: (Mark | undefined)[]): Mark | undefined {
  const cast = new Set(votes.filter(Boolean));
  return cast.size === 1 ? [...cast][0] : undefined;
}

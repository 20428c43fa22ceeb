import { isBlank, textOf } from "../cells/text.ts";
import { LIMITS } from "../limits.ts";
import type { Cell } from "../read/source.ts";
import type { Table } from "../table.ts";
import { grow } from "./grow.ts";
import type { Survey } from "./survey.ts";

/** Collects a column's labels, each of them once, and gives up when there are too many. */
export class GroupColumn {
  readonly survey: Survey;
  private codes = new Int32Array();
  private readonly byLabel = new Map<string, number>();
  /** The cells that differ from their label: tidying a cell costs more than looking it up. */
  private readonly byCell = new Map<Cell, number>();

  constructor(survey: Survey) {
    this.survey = survey;
  }

  get isOverfull(): boolean {
    return this.byLabel.size > LIMITS.groups;
  }

  reserve(rows: number): void {
    this.codes = grow(this.codes, rows);
  }

  set(row: number, cell: Cell): void {
    let code = this.byLabel.get(cell as string) ?? this.byCell.get(cell);
    if (code === undefined) {
      if (this.isOverfull) return;
      const label = isBlank(cell) ? "" : textOf(cell);
      code = this.byLabel.get(label) ?? this.byLabel.size;
      this.byLabel.set(label, code);
      if (cell !== label) this.byCell.set(cell, code);
    }
    this.codes[row] = code;
  }

  finish(rows: number): Table["group"] {
    if (this.isOverfull) return;
    return { name: this.survey.name, labels: [...this.byLabel.keys()], codes: this.codes.subarray(0, rows) };
  }
}

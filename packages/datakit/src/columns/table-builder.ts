import { parseDate } from "../cells/date.ts";
import { isUnit } from "../cells/number.ts";
import { hasNoValue, isBlank, quote, textOf } from "../cells/text.ts";
import { isPair } from "../cells/time.ts";
import { ReadError } from "../read-error.ts";
import { pause, type Batch, type Cell, type Source } from "../read/source.ts";
import type { ReadOptions, Table } from "../table.ts";
import { chooseColumns, isRead, type Plan } from "./choose.ts";
import { DateColumn } from "./date-column.ts";
import { decimalMarkOf } from "./decimal-mark.ts";
import { withTimes } from "./durations.ts";
import { hasOtherDelimiter, isLabelledTotal, isStamp, saysTotal } from "./footers.ts";
import { GroupColumn } from "./group-column.ts";
import { whyLeftOut } from "./left-out.ts";
import { namesIdentifier } from "./names.ts";
import { NumberColumn } from "./number-column.ts";
import { RemarkList } from "./remarks.ts";
import { applySigns } from "./signs.ts";
import { surveyColumn, type Survey } from "./survey.ts";

const LONGEST_FOOTER = 20;

/** Sorts rows into data, footers and faults, and hands the cells of data to their columns. */
export class TableBuilder {
  rows = 0;
  readonly numbers: NumberColumn[] = [];
  readonly group?: GroupColumn;
  /** The group, the account and the signs. One column may be several of them. */
  private readonly coded: GroupColumn[];
  private readonly source: Source;
  private readonly options: ReadOptions;
  private readonly plan: Plan;
  private readonly dates: DateColumn;
  /** The columns of text, in which a row with a date may call itself a total. */
  private readonly labels: number[];
  private lastLine = 0;
  /** Some programs leave off empty cells at the end of a row. From the others, a short row is damaged. */
  private readonly fullWidth: number;
  private readonly skipped = new RemarkList();
  private readonly incomplete = new RemarkList();
  /** Rows of mere text: a footer if the table ends with them, and skipped rows if it goes on. */
  private readonly notes = new RemarkList();

  constructor(source: Source, sample: Cell[][], options: ReadOptions) {
    this.source = source;
    this.options = options;
    this.plan = chooseColumns(source.names, sample, options);
    this.dates = new DateColumn(this.plan.date, options.dateOrder);
    const { group, account, signs } = this.plan;
    this.coded = [...new Set([group, account, signs])].flatMap((survey) =>
      survey ? new GroupColumn(survey) : [],
    );
    this.group = group && this.coded[0];
    for (const column of this.plan.columns) this.addColumn(column);

    this.labels = this.plan.columns
      .filter(({ kind }) => kind === "text" || kind === "identifier")
      .map(({ index }) => index);

    const full = sample.filter((row) => row.length >= source.names.length);
    this.fullWidth = source.delimiter && full.length > sample.length * 0.6 ? source.names.length : 0;
  }

  add({ rows, lines, rejected = [], width }: Batch): void {
    const { columns } = this.plan;
    for (const name of this.source.names.slice(columns.length, width)) {
      const sample = rows.slice(0, 500);
      columns.push(
        withTimes(surveyColumn(name, columns.length, sample), sample, this.plan.date, this.source.names),
      );
      this.addColumn(columns.at(-1)!);
    }
    for (const column of [this.dates, ...this.coded, ...this.numbers])
      column.reserve(this.rows + rows.length);
    for (const { line, reason } of rejected) this.skipped.add(line, reason);
    for (let index = 0; index < rows.length; index++) {
      this.addRow(rows[index]!, lines[index]!, width ?? columns.length);
    }
  }

  async finish(): Promise<Table> {
    const { rows, options, plan, source } = this;
    if (this.notes.count > LONGEST_FOOTER) this.skipped.take(this.notes);
    const skipped = this.skipped.finish(source.place);
    if (!rows) throw new ReadError(`No row could be read. ${skipped.examples[0] ?? ""} Correct the file.`);
    const date = this.dates.finish(rows);

    const columns = this.numbers.filter((column) => column.read > 0 && !holdsText(column));
    const { isDotted: hasDottedDates, isMonthFirst } = this.dates;
    const clues = {
      columns,
      delimiter: source.delimiter,
      hasDottedDates,
      isMonthFirst,
      chosen: options.decimalMark,
    };
    const numbers = [];
    for (const column of columns) {
      const values = column.finish(rows, decimalMarkOf(column, clues));
      const { name, pairUnit, isPairGuess, cells } = column.survey;
      numbers.push({
        name,
        unit: column.unit || column.statedUnit,
        values,
        ...(pairUnit && { isDuration: true }),
        ...(pairUnit && cells.some(isPair) && { pairUnit, isPairGuess }),
      });
      if (column.unsure && rows > 50_000) await pause();
    }

    const [group, account, signs] = [plan.group, plan.account, plan.signs].map((wanted) =>
      this.coded.find(({ survey }) => survey === wanted)?.finish(rows),
    );
    const used = [group?.name, ...numbers.map(({ name }) => name)];
    return {
      columns: plan.columns.map((survey) => describe(survey, used.includes(survey.name))),
      date,
      group,
      ...(account && { account }),
      ...(plan.signs && { notes: applySigns(numbers, signs, plan.signs) }),
      numbers,
      skipped,
      incomplete: this.incomplete.finish(source.place),
    };
  }

  private addColumn(survey: Survey): void {
    const isLateIdentifier = survey.kind === "empty" && namesIdentifier(survey.name);
    if (survey === this.plan.group || isLateIdentifier || !isRead(survey, this.options)) return;
    const chosen = this.options.pairUnits?.[survey.name];
    if (survey.pairUnit && (chosen === 60 || chosen === 3600)) {
      survey.pairUnit = chosen;
      survey.isPairGuess = false;
    }
    this.numbers.push(new NumberColumn(survey, this.rows));
  }

  private addRow(cells: Cell[], line: number, width: number): void {
    if (cells.length > width && !cells.slice(width).every(isBlank)) {
      const list = cells.some(parseDate) || this.hasNumber(cells) ? this.skipped : this.notes;
      return list.add(line, `it has ${cells.length} cells, but the header has ${width}`);
    }
    const isShort = cells.length < this.fullWidth && cells.length < width;
    const date = cells[this.plan.date.index] ?? "";
    if ((isShort || cells.at(-1) === "") && this.isDatedFooter(cells, line)) {
      return this.notes.add(line, isShort ? `it has only ${cells.length} of ${width} cells` : "it is a note");
    }
    const time = this.plan.time && cells[this.plan.time.index];
    if (!this.dates.set(this.rows, date, time)) return this.addUndated(cells, date, line);
    if (saysTotal(cells, this.labels) && this.addsUp(cells)) {
      return this.skipped.add(line, "it is the total of the rows above");
    }

    let fault = isShort ? `it has only ${cells.length} of ${width} cells` : undefined;
    for (const column of this.numbers) {
      const problem = column.set(this.rows, cells[column.survey.index] ?? "");
      if (problem && !holdsText(column)) fault ??= problem;
    }
    for (const column of this.coded) column.set(this.rows, cells[column.survey.index] ?? "");
    if (fault) this.incomplete.add(line, fault);
    if (this.notes.count) this.skipped.take(this.notes);
    this.lastLine = line;
    this.rows++;
  }

  private isDatedFooter(cells: Cell[], line: number): boolean {
    if (!this.source.delimiter || this.hasNumber(cells)) return false;
    const standsApart = line > this.lastLine + 1 && this.rows > 0;
    const isKeyAndValue = cells.length === 2 && this.plan.date.index === 1;
    const isStub = cells.length < this.fullWidth && (standsApart || isKeyAndValue);
    const isFooter = isStub || (this.numbers.length > 0 && isStamp(cells));
    return isFooter && Boolean(parseDate(cells[this.plan.date.index] ?? ""));
  }

  /** "Total" is also a petrol station, so the numbers have to agree. */
  private addsUp(cells: Cell[]): boolean {
    // Every column is asked, because each measures the next subtotal from here.
    const answers = this.numbers.map((column) =>
      column.isSumAbove(this.rows, cells[column.survey.index] ?? ""),
    );
    return answers.includes(true);
  }

  private addUndated(cells: Cell[], date: Cell, line: number): void {
    const isText = this.source.delimiter !== undefined;
    if (isText && !/^\d[^a-z]*$/i.test(textOf(date)) && isLabelledTotal(cells)) return;
    const reason = hasNoValue(date) ? "it has no date" : `${quote(date)} is not a date`;
    const isData =
      this.hasNumber(cells) || /^\d+[-/.]\d/.test(textOf(date)) || hasOtherDelimiter(cells) || !isText;
    if (isData) this.skipped.add(line, reason);
    else if (this.rows) this.notes.add(line, reason);
    // Above the first row of data, text is a second line of the header.
    else this.takeUnits(cells);
  }

  private takeUnits(cells: Cell[]): void {
    for (const column of this.numbers) {
      const unit = textOf(cells[column.survey.index]).replace(/^[[(](.*)[\])]$/, "$1");
      if (isUnit(unit) && !column.survey.pairUnit) column.statedUnit = unit;
    }
  }

  private hasNumber(cells: Cell[]): boolean {
    return this.numbers.some((column) => column.parse(cells[column.survey.index] ?? ""));
  }
}

/** A column that was empty in the first rows, and has mostly had words since. */
const holdsText = (column: NumberColumn): boolean =>
  column.survey.kind === "empty" && column.unread > column.read;

function describe(survey: Survey, isUsed: boolean): Table["columns"][number] {
  const { name, kind } = survey;
  const leftOut = isUsed ? undefined : whyLeftOut(survey);
  return { name, kind: kind !== "empty" ? kind : isUsed ? "number" : "text", ...(leftOut && { leftOut }) };
}

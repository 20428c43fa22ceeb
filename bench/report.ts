/** One measurement. `target` is the highest allowed `bivy / theirs`; `limit` is a ceiling on `bivy` itself. */
export interface Row {
  work: string;
  unit: string;
  bivy: number;
  peer?: string;
  theirs?: number;
  target?: number;
  limit?: number;
}

export function median(numbers: number[]): number {
  const sorted = numbers.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)]! + sorted[Math.ceil(middle)]!) / 2;
}

/** The rows as a Markdown table. */
export function report(rows: Row[]): string {
  const line = (cells: string[]): string => `| ${cells.join(" | ")} |`;
  const head = ["work", "Bivy", "peer", "theirs", "ratio", "target"];
  return [head, head.map(() => "---"), ...rows.map(cells)].map(line).join("\n");
}

function cells({ work, unit, bivy, peer = "", theirs, target, limit }: Row): string[] {
  const amount = (value?: number): string =>
    value === undefined
      ? ""
      : `${value.toLocaleString("en", { maximumFractionDigits: value < 100 ? 1 : 0 })} ${unit}`.trim();
  const ratio = theirs === undefined ? undefined : bivy / theirs;
  const missed = (target !== undefined && ratio! > target) || (limit !== undefined && bivy > limit);
  const goal = target === undefined ? amount(limit) : `${target}×`;
  const verdict = goal && `≤ ${goal}: ${missed ? "**missed**" : "met"}`;
  return [work, amount(bivy), peer, amount(theirs), ratio ? `${ratio.toFixed(2)}×` : "", verdict];
}

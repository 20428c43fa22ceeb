type Formatter = Intl.NumberFormat | Intl.DateTimeFormat;

const made = new Map<string, Formatter>();

/** Making a formatter takes a hundred times as long as using one, so each is kept. */
function formatter(kind: "number" | "date", locale: string | undefined, options: object): Formatter {
  const key = JSON.stringify([kind, locale, options]);
  if (!made.has(key)) {
    made.set(
      key,
      kind === "date" ? new Intl.DateTimeFormat(locale, options) : new Intl.NumberFormat(locale, options),
    );
  }
  return made.get(key)!;
}

export function formatNumber(
  value: number,
  locale?: string,
  maximumFractionDigits = 2,
  minimumFractionDigits = 0,
): string {
  // 0.004 should not pass for zero, but what rounding errors leave of zero should.
  const isTiny = maximumFractionDigits > 1 && Math.abs(value) < 0.01 && Math.abs(value) > 1e-9;
  const digits = isTiny ? { maximumSignificantDigits: 2 } : { maximumFractionDigits, minimumFractionDigits };
  return formatter("number", locale, { ...digits, signDisplay: "negative" }).format(value);
}

/** 94530 → "26:15:30", and 330 → "5:30" */
export function formatDuration(seconds: number): string {
  const whole = Math.round(Math.abs(seconds));
  const clock = new Date((whole % 3600) * 1000).toJSON().slice(14, 19);
  return (
    (seconds < 0 ? "-" : "") +
    (whole < 3600 ? clock.replace(/^0/, "") : `${Math.floor(whole / 3600)}:${clock}`)
  );
}

/** Formats "2026-07" or "2026-07-13" as that very month or day, in any time zone. */
export function formatDate(
  period: string,
  locale: string | undefined,
  options: Intl.DateTimeFormatOptions,
): string {
  return formatter("date", locale, { ...options, calendar: "gregory", timeZone: "UTC" }).format(
    Date.parse(period),
  );
}

/** Without case and accents, and with plain apostrophes. The letters with a stroke do not come apart by themselves. */
export const fold = (text: string): string =>
  text
    .replace(/[’‘ʼ´`]/g, "'")
    .normalize("NFKD")
    .toLowerCase()
    .replace(
      /\p{M}|[øłđıßς]/gu,
      (letter) => ({ ø: "o", ł: "l", đ: "d", ı: "i", ß: "ss", ς: "σ" })[letter] ?? "",
    );

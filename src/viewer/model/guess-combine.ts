import type { Table } from "datakit";
import { fold } from "./intl.ts";
import type { Combine } from "./series.ts";

const anyOf = (...parts: RegExp[]): RegExp => new RegExp(parts.map((part) => part.source).join("|"));

// These read a header and its unit as lower-case words without accents.
const MEAN = anyOf(
  /\b(t?avg|ave|average|t?mean|median|moy|gem|vo2)\b|.\bmedi[ao]\b/,
  /durchschn|\bmittel(wert)?\b|(tages|monats)mittel|moyen|promedio|gemidd|средн|平均/,
);
const MAX = /\bt?ma(x|ks|ssim)|max\b|highest|\bpeak (?!.*kwh)|hochst|(?<!au)gust|макс|最[高大]/;
const MIN = /\b(tmin|minim|mintemp|tempmin|lowest)|tiefst|миним|最[低小]/;
const BALANCE = anyOf(
  /balan[cs]|\bbal\b|sald[oi]|\bsolde\b|kontostand|zustatek|bakiye|egyenleg|остаток|баланс|残高|余额|잔액/,
  /[ck]umul|running total|net worth|odometer|meter reading|(zahler|kilometer|km |\bbe|meter)stand/,
);
const CHANGE = /\b(change|gain|loss)\b/;
/** Words that make an amount of a level: "Total price", "Fat (g)", "Time in HR zone". */
const AMOUNT =
  /total(?! chol)|gesamt|consum|verbrauch|\b(sum|amount|count|minutes|zone|burn(ed)?|g|k?cal|k?wh)\b/;
const LEVEL = anyOf(
  // Shares and scores
  /%|percent|prozent|po?u?rcent|probab|efficiency|quality|\b(pct|ratio|ctr|score|rating|mood|index|level)\b/,
  // Weather and air
  /°|temp(\b|erat|[cf]\b)|температ|[温湿]度|[気气体]温|dew ?p|feels|umid|humed|feucht|vochtig/,
  /(\b|level)press(ure|ion)|presion|druc?k\b|wind(?!ow)|visib|cloud ?cover|snow depth/,
  /\b(vi?ento?|awnd|wspd|pres|rh|uv|aqi|ph|pm(2|25|10)|ppm|hpa|mbar|db)\b/,
  // Rates
  /\b(rate|per|pace|allure|ritmo|taux|tasa|power|volt(age)?|k?w|bpm|rpm|[mk]ph)\b/,
  /speed|geschwind|vitesse|veloci|snelheid|caden|fre[cq]u/,
  // Prices
  /pri(ce|x|js|s\b)|preis|pre[cz]+i?o\b|\bcena|цена|kurs\b|^(adj )?(open|close|bid|ask)\b|unit cost/,
  // The body
  /weight|gewicht|\b(poids|peso|v[eiæ][gk]t|waga|paino|bmi|imc|bmr|fat|mass|waist|age)\b|^вес|体重/,
  /fett|masse|muscle|muskel|hydration|body water|^height|^altitude|^elevation (high|low|min)/,
  /s[iy]stol|diastol|puls|пульс|^hr\b|resting h|\b(hrv|hf|bp|sys|dia|mmhg)\b/,
  /gl[uy][ck]|blood sugar|blutzucker|spo2|oxygen|cholest/,
);

const CURRENCY = /[^\P{Sc}¥₩]|\b(eur|usd|gbp|chf|cad|aud|nzd|sek|nok|dkk|pln|czk|inr|brl|kr)\b/iu;
const PAYMENT =
  /amount|betrag|umsatz|bedrag|montant|importe|debit|credit|cost|kosten|revenue|sales|spen[dt]|income|expense|profit|salary|\b(fees?|tax|paid|rent|soll|haben)\b/;
/** What is counted anew in each row. */
const COUNTED = anyOf(
  PAYMENT,
  /steps|schritte|\b(pas|k?cal|qty|laps|reps)\b|calor|kalor|floors|quantity|anzahl|count\b|visit|views|clicks|orders/,
  /dist|strecke|dura|dauer|minutes|hours|sleep|\b(rain|snow)(fall)?\b|precip|prcp|niederschlag|ascent|volume/,
);

/** Whether a header says that its rows add up. */
export const namesCount = (name: string): boolean =>
  COUNTED.test(wordsOf(name)) || CHANGE.test(wordsOf(name));

/** Without a currency, "Amount" may be of anything, so it takes cents as well. */
export const isMoney = ({ name, unit, values }: Table["numbers"][number]): boolean =>
  CURRENCY.test(`${name} ${unit}`) ||
  (!unit &&
    anyOf(PAYMENT, /balance|saldo|solde|kontostand|price|preis/).test(wordsOf(name)) &&
    values.subarray(0, 500).some((value) => value % 1));

/** What makes sense for a column, by its header and unit. "sum" is also what is left. `headers` are those of all columns. */
export function guessCombine(
  { name, unit, isDuration }: Omit<Table["numbers"][number], "values">,
  headers: string[],
): Combine {
  const text = wordsOf(`${name} ${unit}`);
  const isLevel = LEVEL.test(text);
  // "min" is also short for minutes: "Duration (min)", "Pace (min/km)".
  const header = wordsOf(name);
  const saysMin =
    /(?<!per )\bmin\b(?! per)/.test(header) &&
    (headers.some((other) => wordsOf(other) === header.replace(/\bmin\b/, "max")) ||
      (/^min ./.test(text) && unit !== "min") ||
      (isLevel && !/pace/.test(text)));
  // "Daily high" and "High (USD)", but not "High intensity minutes".
  const isExtreme = isLevel || (/\b(high|hi|low?)( (?!min)\S{1,3})?$/.test(text) && !AMOUNT.test(text));

  if (MEAN.test(text) && !text.startsWith("max")) return "mean";
  if (/^beste? /.test(text)) return isDuration ? "min" : "max";
  if (MAX.test(text) || (/\bhi(gh)?\b/.test(text) && isExtreme)) return "max";
  if (MIN.test(text) || saysMin || (/\blow?\b/.test(text) && isExtreme)) return "min";
  const isRate = /%| per /.test(text);
  if (CHANGE.test(text) && !isRate) return "sum";
  if (BALANCE.test(text)) return "last";
  return isRate || (isLevel && !AMOUNT.test(text)) ? "mean" : "sum";
}

/** "Ø WindSpeed (km/h)" → "avg wind speed km per h" */
const wordsOf = (header: string): string =>
  fold(
    header
      .replace(/\d ?%/g, "") // "VAT 19%" is an amount
      .replace(/[([](deg\.? ?)?[CF][)\]]|\bdeg ?[CF]\b|celsius|fahrenheit/i, " °")
      .replace(/^[Øø⌀]\.?\s/, "avg ")
      .replace(/\/(?=(h|s|min|k?m|mi|d?l|kg|kwh|day)\d?\b)/gi, " per ")
      .replace(/(\p{Ll}{2})(\p{Lu}\p{Ll}|[A-Z]{2})/gu, "$1 $2"),
  )
    .replace(/[^\p{L}\d°%]+/gu, " ")
    .trim();

// What a column's name says about it.
import { fold } from "../cells/text.ts";

const DAY =
  /\b(date|day|dt|tag|dia|jour|fecha|data|dato|month)\b|date$|datum|^date|buchungstag|дата|日付|日期/;
const MOMENT =
  /\b(time|timestamp|ts|epoch|unix|when|created|updated|modified|zeit|zeitstempel)\b| at$|time(stamp)?$/;

const IDENTIFIER = new RegExp(
  [
    /^id\b|\b(id|ids|uuid|guid|key|pk|no|nr|nbr|code|zip|zipcode|postcode|plz|blz|fips|phone|sku|ean|isbn|upc|gtin|barcode|imei|iban|ssn|cpf|cnpj|last4|ref)$/,
    /\S(?<!total) (number|num|reference)$|(nummer|nr|serial|^reference|^index|^unnamed 0|^row|^line)$/,
    /^(device|user|customer|account|konto|order|invoice|store|station|sensor|product|item|employee|room|bib|ticket|receipt|booking|transaction)$/,
    // DEVICEID and userid, but not the words that happen to end so.
    /(?<!\bb|\bk|\bm|\bgr|a|o|qu|flu|ac|val|sol|hum|cov|hybr|lip|rap)id$/,
  ]
    .map((part) => part.source)
    .join("|"),
);

const POSITION =
  /^(year|yr|jahr|month|monat|day|weekday|week|quarter|hour)$|^(day|date) of |^(lat|lon|lng)$|(latitude|longitude|(?<![ck]on|\bdi|\bin)version|firmware)$|\b(exp|birth|fiscal|model) (year|month)$/;
const GROUP =
  /device|\b(type|typ|category|kategorie|group|kind|symbol|ticker|series|source|user|guest|account|station|sensor|store|location|city|country|region|product|team|sport|activity$)\b/;
const ACCOUNT =
  /^(?!.*(counter|contra|gegen|tegen|payee|type)).*(account|\bacct\b|konto|compte|cuenta|rekening|iban|\b(card|wallet|meter|zahler)\b)/;

/** "DeviceId" → "device id" */
export const words = (name: string): string =>
  fold(name.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2"))
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();

export const namesDay = (name: string): boolean => DAY.test(words(name));
export const namesDate = (name: string): boolean => namesDay(name) || MOMENT.test(words(name));
export const namesIdentifier = (name: string): boolean => name.endsWith("#") || IDENTIFIER.test(words(name));
/** A place on the calendar, on the globe or among releases: a number, but not an amount. */
export const namesPosition = (name: string): boolean => POSITION.test(words(name));
export const namesAccount = (name: string): boolean => ACCOUNT.test(words(name));
export const namesGroup = (name: string): boolean => GROUP.test(words(name));

/** The same for "DeviceId", "device_id" and "DEVICE ID". */
export const nameKey = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, "");

/** The index of a name, preferring its exact spelling; -1 if there is none. */
export function findName(names: string[], wanted: string | null | undefined): number {
  if (wanted == null) return -1;
  return names.includes(wanted) ? names.indexOf(wanted) : names.map(nameKey).indexOf(nameKey(wanted));
}

/** ["A", "A", ""] → ["A", "A (2)", "Column 3"] */
export function uniqueNames(cells: string[]): string[] {
  const taken = new Set<string>();
  for (const [column, cell] of cells.entries()) {
    const base = cell.replace(/\s+/g, " ") || `Column ${column + 1}`;
    let name = base;
    for (let count = 2; taken.has(name); count++) name = `${base} (${count})`;
    taken.add(name);
  }
  return [...taken];
}

import { stringify } from 'csv-stringify/browser/esm/sync';

export type CsvValue = string | number | boolean | null;

/** CSV with a header. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function toCsv(head: readonly string[], rows: readonly (readonly CsvValue[])[]): string {
  const asText = (value: CsvValue): CsvValue =>
    typeof value === 'string' && /^[=+\-@\t\r]/.test(value) ? `'${value}` : value;
  return stringify(
    [head, ...rows].map((row) => row.map(asText)),
    { cast: { boolean: String } },
  );
}

/** One value as `toCsv` writes it, for tables too long to pass through that. A number needs no quoting. */
export function csvField(value: CsvValue): string {
  if (typeof value === 'string') return toCsv([value], []).slice(0, -1);
  return value === null ? '' : String(value);
}

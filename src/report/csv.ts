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

/** As `toCsv`, and many times quicker for a long table of several columns. */
export function longCsv(head: readonly string[], rows: readonly (readonly CsvValue[])[]): string {
  const fields = new Map<string, string>();
  const fieldOf = (value: CsvValue): string => {
    if (typeof value !== 'string') return csvField(value);
    if (!fields.has(value)) fields.set(value, /^\w[\w.]*$/.test(value) ? value : csvField(value));
    return fields.get(value)!;
  };
  return [head, ...rows].map((row) => `${row.map(fieldOf).join(',')}\n`).join('');
}

/**
 * The time between one bus-width of a rotating drum's page and the next. The sector also holds a gap as long as
 * the buffer. The drum runs by this figure, and a scenario is checked by it.
 */
export function drumWordPeriod(
  drum: { revolution: number; sectors: number; buffer: number },
  pageSize: number,
  busWidth: number,
): number {
  return Math.floor(Math.floor(drum.revolution / drum.sectors) / (pageSize / busWidth + drum.buffer));
}

/** The words from `start` up to, but not including, `end`. */
export interface Extent {
  readonly start: number;
  readonly end: number;
}

export function lengthOf({ start, end }: Extent): number {
  return end - start;
}

/** How many words two extents have in common. */
export function overlapOf(a: Extent, b: Extent): number {
  return Math.max(0, Math.min(a.end, b.end) - Math.max(a.start, b.start));
}

/** How many words of `extent` lie in none of `others`, which do not overlap each other. */
export function wordsOutside(extent: Extent, others: readonly Extent[]): number {
  return others.reduce((left, other) => left - overlapOf(extent, other), lengthOf(extent));
}

/** The same words, as ascending extents that do not touch. */
export function merged(extents: readonly Extent[]): Extent[] {
  const result: { start: number; end: number }[] = [];
  for (const { start, end } of extents.toSorted((a, b) => a.start - b.start)) {
    const last = result.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else result.push({ start, end });
  }
  return result;
}

/** The numbers of the pieces of `size` words that hold any of these ascending extents. */
export function piecesOf(extents: readonly Extent[], size: number): number[] {
  const pieces: number[] = [];
  for (const { start, end } of extents) {
    const first = Math.max(Math.floor(start / size), (pieces.at(-1) ?? -1) + 1);
    for (let piece = first; piece * size < end; piece++) pieces.push(piece);
  }
  return pieces;
}

// How a program lies in its own addresses, which is what a scheme that swaps needs to know of it.
import { type Extent, merged, piecesOf, wordsOutside } from '../core/extent.js';
import type { Rom } from '../cpu/rom.js';

export interface Segment extends Extent {
  readonly name: string;
  /** Whether it is read-only. */
  readonly pure: boolean;
}

/** A program's addresses. Both lists are ascending, and neither is empty. */
export interface Layout {
  /** The words that it defines or reserves, or has grown into. */
  readonly used: readonly Extent[];
  /** Its segments, which between them hold all of those. */
  readonly segments: readonly Segment[];
}

/** In a program that names no segments, a gap this long parts one from the next. */
const PARTING_GAP = 256;

/** @param grain the segments begin and end at multiples of this */
export function romLayout(rom: Rom, grown: readonly Extent[], grain: number): Layout {
  const used = merged([...rom.used, ...grown]);
  const pureRanges = merged(rom.pure);
  const segments: Segment[] = [];
  for (const piece of piecesOf(used, grain)) {
    const [start, end] = [piece * grain, (piece + 1) * grain];
    const pure = wordsOutside({ start, end }, pureRanges) === 0;
    const name = rom.segments.findLast((named) => named.start < end)?.name ?? (pure ? 'code' : 'data');
    const last = segments.at(-1);
    const continues =
      last?.name === name &&
      last.pure === pure &&
      (rom.segments.length > 0 || start - last.end < PARTING_GAP);
    if (continues) segments[segments.length - 1] = { ...last, end };
    else segments.push({ name, pure, start, end });
  }
  return { used, segments };
}

/** A reference string's pages are laid end to end, in the order of their first use. */
export function packedLayout(words: number): Layout {
  const whole = { start: 0, end: words };
  return { used: [whole], segments: [{ ...whole, name: 'data', pure: false }] };
}

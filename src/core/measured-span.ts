/** The part of a run that is counted: from the end of the warm-up to `run.until`. */
export class MeasuredSpan {
  constructor(
    readonly start: number,
    readonly end: number,
  ) {}

  /** How much of an interval is counted. */
  overlap(from: number, to: number): number {
    return Math.max(0, Math.min(to, this.end) - Math.max(from, this.start));
  }
}

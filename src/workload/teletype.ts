/** The most output that is kept of one job, so that a run's memory stays flat. */
export const LONGEST_OUTPUT = 1 << 20;

/** A job's terminal: what its user types, and what it has typed back. */
export class Teletype {
  output = '';
  /** Whether characters past LONGEST_OUTPUT were dropped. */
  truncated = false;

  private typed = 0;

  constructor(private readonly input: string) {}

  /** The next character's code, left in place; null when the input has run out. */
  peek(): number | null {
    return this.typed < this.input.length ? this.input.charCodeAt(this.typed) : null;
  }

  take(): void {
    this.typed++;
  }

  type(word: number): void {
    if (this.output.length < LONGEST_OUTPUT) this.output += String.fromCharCode(word & 0xff);
    else this.truncated = true;
  }
}

/** The most output that is kept of one job, so that a run's memory stays flat. */
export const LONGEST_OUTPUT = 1 << 20;

/** The characters that can wait to be printed. A job that fills the buffer sleeps until half of it is free. */
const OUTPUT_BUFFER = 64;

/** A job's terminal: what its user types, and what it has typed back. */
export class Teletype {
  output = '';
  /** Whether characters past LONGEST_OUTPUT were dropped. */
  truncated = false;
  /** When the last character so far will have been printed. */
  printedAt = 0;

  private taken = 0;
  /** How much of the input the user has typed. */
  private typed = 0;

  /**
   * @param characterTime what one character takes, in or out
   * @param lineByLine whether the job must wait for each line of its input, or finds it all there
   */
  constructor(
    private readonly input: string,
    private readonly characterTime: number,
    private readonly lineByLine: boolean,
  ) {}

  /** Whether the next character is still to be typed. */
  get awaitsLine(): boolean {
    return this.lineByLine && this.taken === this.typed && this.typed < this.input.length;
  }

  /** When a job that found the buffer full may go on. */
  get halfEmptyAt(): number {
    return this.printedAt - (OUTPUT_BUFFER / 2) * this.characterTime;
  }

  /** The user types the next line. Returns how long that takes. */
  typeLine(): number {
    const begun = this.typed;
    this.typed = this.input.indexOf('\n', begun) + 1 || this.input.length;
    return (this.typed - begun) * this.characterTime;
  }

  /** The next character's code, left in place; null when the input has run out. */
  peek(): number | null {
    return this.taken < this.input.length ? this.input.charCodeAt(this.taken) : null;
  }

  take(): void {
    this.taken++;
  }

  isFull(time: number): boolean {
    return this.printedAt - time > (OUTPUT_BUFFER - 1) * this.characterTime;
  }

  print(word: number, time: number): void {
    this.printedAt = Math.max(this.printedAt, time) + this.characterTime;
    if (this.output.length < LONGEST_OUTPUT) this.output += String.fromCharCode(word & 0xff);
    else this.truncated = true;
  }

  /** The user will type the same again. */
  rewind(): void {
    this.taken = this.typed = 0;
  }
}

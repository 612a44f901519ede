/** The SDS 930's mode, and the two that the 940 added. */
export const MODES = ['normal', 'monitor', 'user'] as const;
export type Mode = (typeof MODES)[number];

/** What a program sees of the processor. Words are held unsigned. */
export class Registers {
  a = 0;
  b = 0;
  x = 0;
  p = 0;
  ov = 0;
  /** The extended-memory registers, which every link word records. */
  em2 = 2;
  em3 = 3;

  constructor(public mode: Mode) {}
}

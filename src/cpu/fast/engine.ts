// Runs 940 programs as WebAssembly: by a generated interpreter, or by a translation of a program's hot code, once
// it has run for long enough to repay making one. It holds the processor's state while generated code has it.
import { Arena } from '../../core/arena.js';
import type { Processor } from '../processor.js';
import { buildRoutine } from '../wasm/routine.js';
import { ADDRESS_SPACE } from '../word.js';
import { CodeProfile } from './code-profile.js';
import { interpreterCode } from './interpreter.js';
import { MEANINGS, MEANINGS_ARE_READABLE } from './meanings.js';
import type { MemoryCode } from './memory-code.js';
import { LONGEST_TRANSLATION, translationCode } from './translation.js';

/** When the faster ways of running begin, in instructions of one program. Tests set them low. */
export interface Thresholds {
  interpretAfter: number;
  translateAfter: number;
}

/** Optimised code, once it is ready, is swapped in only between calls. */
const LONGEST_CALL = 20_000;
/** Programs past this many are only interpreted. */
const MOST_PROFILES = 16;

/** What an engine takes of its arena, at most. */
const ENGINE_BYTES = (MOST_PROFILES + 2) * ADDRESS_SPACE * 5;

/** An arena with room for some engines and `bytes` more, or Arena.NONE where no code can be generated. */
export function engineArena(engines: number, bytes: number): Arena {
  return MEANINGS_ARE_READABLE ? Arena.ofSize(engines * ENGINE_BYTES + bytes) : Arena.NONE;
}

// prettier-ignore
const PLACES = {
  'r.a': 0, 'r.b': 1, 'r.x': 2, 'r.p': 3, 'r.ov': 4, 'r.em2': 5, 'r.em3': 6,
  word: 7, chain: 8, depth: 9, m: 10, done: 11, budget: 12, paused: 13, profile: 14,
} as const;

export class Engine {
  private readonly state: Int32Array;
  private readonly heat: Int32Array;
  private readonly entries: Uint8Array;
  private readonly interpret: () => void;
  private profiles = 0;

  /** @param peek the running program's word at an address, or -1 if that is not in memory */
  constructor(
    private readonly arena: Arena,
    private readonly memory: MemoryCode,
    private readonly peek: (address: number) => number,
  ) {
    this.state = arena.table(Int32Array, Object.keys(PLACES).length);
    this.heat = arena.table(Int32Array, (MOST_PROFILES + 1) * ADDRESS_SPACE);
    this.entries = arena.table(Uint8Array, (MOST_PROFILES + 1) * ADDRESS_SPACE);
    this.interpret = this.build(interpreterCode(memory));
  }

  newProfile(translateAfter: number): CodeProfile {
    const slot = Math.min(this.profiles++, MOST_PROFILES);
    const [start, end] = [slot * ADDRESS_SPACE, (slot + 1) * ADDRESS_SPACE];
    const patience = slot < MOST_PROFILES ? translateAfter : Infinity;
    return new CodeProfile(
      start,
      this.heat.subarray(start, end),
      this.entries.subarray(start, end),
      patience,
    );
  }

  /**
   * Completes up to `budget` instructions, and returns how many. It stops at the first that needs the processor,
   * which it may leave half done.
   */
  run(processor: Processor, profile: CodeProfile, budget: number): number {
    const { state } = this;
    const r = processor.registers;
    state[PLACES['r.a']] = r.a;
    state[PLACES['r.b']] = r.b;
    state[PLACES['r.x']] = r.x;
    state[PLACES['r.p']] = r.p;
    state[PLACES['r.ov']] = r.ov;
    state[PLACES['r.em2']] = r.em2;
    state[PLACES['r.em3']] = r.em3;
    state[PLACES.profile] = profile.offset;
    let done = 0;
    do done += this.call(profile, Math.min(budget - done, LONGEST_CALL));
    while (state[PLACES.paused] !== 0 && done < budget);
    r.a = state[PLACES['r.a']];
    r.b = state[PLACES['r.b']];
    r.x = state[PLACES['r.x']];
    r.p = state[PLACES['r.p']];
    r.ov = state[PLACES['r.ov']];
    processor.takeUp(state[PLACES.word], state[PLACES.chain], state[PLACES.depth], state[PLACES.m]);
    return done;
  }

  private call(profile: CodeProfile, budget: number): number {
    const { state } = this;
    const { translation } = profile;
    if (translation !== null && profile.entries[state[PLACES['r.p']]] !== 0 && budget > LONGEST_TRANSLATION) {
      state[PLACES.budget] = budget - LONGEST_TRANSLATION;
      translation();
      if (state[PLACES.word] >= 0) profile.noteFetched(state[PLACES['r.p']], state[PLACES.word]);
    } else {
      state[PLACES.budget] = Math.min(budget, profile.patience - profile.interpreted);
      this.interpret();
      profile.interpreted += state[PLACES.done];
      if (profile.interpreted >= profile.patience) this.review(profile);
    }
    return state[PLACES.done];
  }

  private review(profile: CodeProfile): void {
    profile.review(this.peek, (code, starts) => this.build(translationCode(this.memory, code, starts)));
  }

  private build(loopBody: string): () => void {
    const { memory, heat, entries } = this;
    const text = {
      source: `let address = 0, at = 0; done = 0; paused = 0; run: for (;;) { ${loopBody} }`,
      constants: { ...MEANINGS, ...memory.constants, heat, entries },
      outOfLine: memory.outOfLine,
      variables: [{ table: this.state, places: PLACES }, ...memory.variables],
    };
    return buildRoutine(text, this.arena);
  }
}

import { sha256 } from '@noble/hashes/sha2.js';
import { utf8ToBytes } from '@noble/hashes/utils.js';

const TWO_TO_32 = 0x1_0000_0000;

/**
 * One consumer's random numbers (xoshiro128**). The state comes from SHA-256 of the seed and the name, so
 * adding a consumer never changes what another one draws.
 */
export class RandomStream {
  private readonly state = new Int32Array(4);

  constructor(seed: number, name: string) {
    const hash = new DataView(sha256(utf8ToBytes(`${seed}/${name}`)).buffer);
    for (let i = 0; i < 4; i++) this.state[i] = hash.getInt32(4 * i);
  }

  /** 32 random bits, unsigned. */
  bits(): number {
    const state = this.state;
    const scaled = Math.imul(state[1], 5);
    const result = Math.imul((scaled << 7) | (scaled >>> 25), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = (state[3] << 11) | (state[3] >>> 21);
    return result >>> 0;
  }

  /** Uniform strictly between 0 and 1. */
  uniform(): number {
    return (this.bits() + 0.5) / TWO_TO_32;
  }

  /** A whole number from 0 to `limit` - 1. */
  below(limit: number): number {
    return Math.floor(this.uniform() * limit);
  }

  exponential(mean: number): number {
    return -mean * Math.log(this.uniform());
  }

  /** The failures before the first success, when each trial succeeds with `chance`. */
  geometric(chance: number): number {
    return chance >= 1 ? 0 : Math.floor(Math.log(this.uniform()) / Math.log1p(-chance));
  }
}

import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import type { Rom } from '../cpu/rom.js';
import { ADDRESS_SPACE } from '../cpu/word.js';
import type { PageContents } from './address-space.js';

/** A ROM cut into pages. One serves every job that runs the ROM. */
export class RomContents implements PageContents {
  readonly identity: string | null;
  private readonly purePages: boolean[];

  constructor(
    readonly rom: Rom,
    readonly pageSize: number,
    shared: boolean,
  ) {
    const isPureWord = new Uint8Array(ADDRESS_SPACE);
    for (const { start, end } of rom.pure) isPureWord.fill(1, start, end);
    this.purePages = Array.from(
      { length: ADDRESS_SPACE / pageSize },
      (_, page) => !isPureWord.subarray(page * pageSize, (page + 1) * pageSize).includes(0),
    );
    const image = new Uint8Array(rom.words.slice().buffer);
    this.identity = shared ? bytesToHex(sha256.create().update(image).update(isPureWord).digest()) : null;
  }

  isPure(page: number): boolean {
    return this.purePages[page];
  }

  initialWords(page: number): Int32Array {
    return this.rom.words.slice(page * this.pageSize, (page + 1) * this.pageSize);
  }

  firstAddress(page: number): number {
    return page * this.pageSize;
  }

  label(page: number): string {
    return String(page);
  }

  compare(a: number, b: number): number {
    return a - b;
  }
}

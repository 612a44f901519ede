// The timing of references through the sector cache. It holds the block that was last loaded, whose later words
// may still be on their way.
//
// Every reference is a cycle to look up and a cycle to move the word. Between the two, a miss waits for the
// grant and the access time of the wanted word, and a store that goes through waits for its grant.
import type { RandomStream } from '../core/random.js';
import { CpuPort } from './cpu-port.js';
import type { MemoryPath } from './memory-path.js';
import type { MemorySystem } from './memory-system.js';
import { SectorCache, type SectorCacheConfig } from './sector-cache.js';

/** Sizes are in words; `sector` and `block` are powers of two. */
export interface CacheConfig extends Pick<SectorCacheConfig, 'ways' | 'replacement' | 'stores'> {
  words: number;
  sector: number;
  block: number;
  cycle: number;
}

const NONE = -1;

export class CachedPath implements MemoryPath {
  readonly port: CpuPort;
  readonly nominalTime: number;
  readonly cache: SectorCache;
  readonly sectorShift: number;
  readonly blockShift: number;
  /** The words of each transfer of a block. */
  readonly width: number;
  loadingBlock = NONE;
  /** The address of that block's first transfer, and the transfer's place in the burst. */
  wantedAddress = 0;
  wantedPlace = 0;

  private readonly storesThrough: boolean;
  /** The dirty blocks of the sector that this reference reassigned. Time must not move until it is wholly counted. */
  private readonly toWriteBack: number[] = [];

  constructor(
    private readonly memory: MemorySystem,
    readonly config: CacheConfig,
    random: RandomStream,
  ) {
    const { words, sector, block, ways, replacement, stores } = config;
    const sectors = words / sector;
    this.nominalTime = 2 * config.cycle;
    this.sectorShift = Math.log2(sector);
    this.blockShift = Math.log2(block);
    this.storesThrough = stores === 'through';
    this.width = Math.min(block, memory.config.busWidth);
    this.port = new CpuPort(memory, (sector + block) / this.width);
    this.cache = new SectorCache(
      { sectors, blocksInSector: sector / block, ways, replacement, stores },
      Math.ceil(memory.config.words / sector),
      (number) => number % (sectors / ways),
      random,
      memory.arena,
    );
    this.cache.onWriteBack = (number, index) => this.toWriteBack.push(number * sector + index * block);
  }

  reference(address: number, isStore: boolean, time: number): number {
    const { cache, config } = this;
    const sector = address >> this.sectorShift;
    const block = (address & (config.sector - 1)) >> this.blockShift;
    const lookedUp = time + config.cycle;
    const hit = isStore ? cache.store(sector, block) : cache.fetch(sector, block);
    if (isStore && this.storesThrough) return this.port.transferWord(address, lookedUp) + config.cycle;
    if (!hit) this.load(address, lookedUp);
    else if (address >> this.blockShift !== this.loadingBlock) return lookedUp + config.cycle;
    return Math.max(lookedUp, this.arrivalOf(address)) + config.cycle;
  }

  private load(address: number, time: number): void {
    this.port.beginBurst();
    for (const dirty of this.toWriteBack) this.addBlock(dirty);
    this.toWriteBack.length = 0;
    this.loadingBlock = address >> this.blockShift;
    this.wantedAddress = address & -this.width;
    this.wantedPlace = this.addBlock(this.wantedAddress);
    this.port.startBurst(this.width, time);
  }

  /** Queues a block's transfers, going round from `first`, and returns the place of that one in the burst. */
  private addBlock(first: number): number {
    const { block } = this.config;
    const place = this.port.add(first);
    for (let ahead = this.width; ahead < block; ahead += this.width) {
      this.port.add((first & -block) | ((first + ahead) & (block - 1)));
    }
    return place;
  }

  private arrivalOf(address: number): number {
    const ahead = (address - this.wantedAddress) & (this.config.block - 1);
    return this.port.grantOf(this.wantedPlace + Math.floor(ahead / this.width)) + this.memory.config.access;
  }
}

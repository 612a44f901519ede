// The parts count from the start of the run. A result is the difference between two readings, one at the end
// of the warm-up and one at the end, so no part has to know about warm-up or be reset.
import { type CacheCounts, noCacheCounts } from '../memory/sector-cache.js';
import type { Parts } from './parts.js';

export interface Counters {
  switches: number;
  boxBusy: number[];
  busBusy: number;
  ports: { transfers: number; words: number; conflicts: number; waitTime: number }[];
  cache: CacheCounts;
  drum: { reads: number; writes: number; overruns: number; responseTime: number; transferTime: number };
  jobs: { instructions: number; references: number; faults: number; sharedHits: number }[];
}

export function readCounters({ memory, cache, drum, monitor }: Parts, time: number): Counters {
  const { reads, writes, overruns, responseTime } = drum;
  return {
    switches: monitor.switches,
    boxBusy: memory.boxes.boxBusyTimes(time),
    busBusy: memory.boxes.busBusyTime(time),
    ports: memory.ports.map(({ transfers, words, conflicts, waitTime }) => ({
      transfers,
      words,
      conflicts,
      waitTime,
    })),
    cache: { ...(cache?.counts ?? noCacheCounts()) },
    drum: { reads, writes, overruns, responseTime, transferTime: drum.transferTime(time) },
    jobs: monitor.jobs.map(({ program: { instructions, references }, faults, sharedHits }) => ({
      instructions,
      references,
      faults,
      sharedHits,
    })),
  };
}

/** Subtracts each number in one reading from its twin in a later one. */
export function countedSince<Reading>(earlier: Reading, later: Reading): Reading {
  if (typeof later === 'number') return Math.max(0, later - (earlier as number)) as Reading;
  const entries = Object.entries(later as object).map(([key, value]): [string, unknown] => [
    key,
    countedSince((earlier as Record<string, unknown>)[key], value),
  ]);
  return (Array.isArray(later) ? entries.map(([, value]) => value) : Object.fromEntries(entries)) as Reading;
}

// What a run reports. Times are nanoseconds, and all but `end`, `finishTime` and `output` leave out the warm-up.

export interface CpuResult {
  /** The fraction of the measured time with no job to run. */
  idle: number;
  /** These four add up to the measured time. */
  busyTime: number;
  stallTime: number;
  overheadTime: number;
  idleTime: number;
  longestStall: number;
  instructions: number;
  references: number;
  switches: number;
}

export interface PortResult {
  name: string;
  transfers: number;
  words: number;
  conflicts: number;
  waitTime: number;
}

export interface MemoryResult {
  /** Words moved by all ports, per memory cycle. */
  wordsPerCycle: number;
  transfers: number;
  /** Transfers that had to wait for a box or a bus. */
  conflicts: number;
  /** The fraction of the time for which each box was held. */
  boxUse: number[];
  /** The same for the buses, as their mean. */
  busUse: number;
  ports: PortResult[];
}

/** With no cache the counts are 0 and the ratios null. */
export interface CacheResult {
  fetches: number;
  fetchMisses: number;
  stores: number;
  storeMisses: number;
  sectorMisses: number;
  writeBacks: number;
  /** The share of fetches that hit. */
  hitRatio: number | null;
  /** The jobs' speed, as a share of what it would be if all of memory were as fast as the cache. */
  relativeSpeed: number | null;
}

export interface PagingResult {
  faults: number;
  /** References to an unmapped page that another job already had in memory, or on its way. */
  sharedHits: number;
}

export interface DrumResult {
  transfers: number;
  reads: number;
  writes: number;
  /** The fraction of the measured time spent transferring; for an exponential drum, the mean of its servers'. */
  transferFraction: number;
  overruns: number;
  /** From request to completion. */
  meanResponse: number | null;
}

export interface JobResult {
  name: string;
  status: 'unfinished' | 'finished' | 'failed';
  /** Why it failed. */
  error: string | null;
  /** The scheduler's queue that it was last in. */
  queue: string;
  /** With its stalls, and without the monitor's overhead. */
  cpuTime: number;
  stallTime: number;
  instructions: number;
  references: number;
  faults: number;
  sharedHits: number;
  finishTime: number | null;
  output: string;
  outputTruncated: boolean;
}

export interface RunResult {
  /** The measured time: from the end of the warm-up to `end`. */
  time: number;
  /** The clock when the run stopped. */
  end: number;
  /** Whether the run was cut short, as by Ctrl-C. */
  partial: boolean;
  seed: number;
  /** Faults per unit of the time that the CPU was not idle, times the drum's Ts. */
  alpha: number | null;
  cpu: CpuResult;
  memory: MemoryResult;
  cache: CacheResult;
  paging: PagingResult;
  drum: DrumResult;
  jobs: JobResult[];
  /** SHA-256 of everything above. */
  digest: string;
}

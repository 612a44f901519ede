// What a scenario file may say. Every key is optional: presets and defaults fill in the rest.
import { z } from 'zod';
import { CACHE_REPLACEMENTS, CACHE_STORES } from '../memory/sector-cache.js';
import { REPLACEMENT_POLICIES } from '../monitor/replacement/index.js';
import { SCHEDULERS } from '../monitor/schedulers/index.js';
import {
  choice,
  duration,
  flag,
  positiveDuration,
  powerOfTwo,
  section,
  share,
  text,
  wholeNumber,
} from './fields.js';
import { PRESETS } from './presets.js';
import { sweepSchema } from './sweep-schema.js';

export const SCENARIO_VERSION = 1;
export const MOST_JOBS = 10_000;
export const MOST_CHANNELS = 64;
const MOST_WORDS = 16 * 1024 * 1024;
const MOST_FRAMES = MOST_WORDS / 64;

function namesIn<Name extends string>(table: Record<Name, unknown>): Name[] {
  return Object.keys(table) as Name[];
}

function listOf<Item extends z.ZodType>(item: Item, most: number): z.ZodArray<Item> {
  return z.array(item, { error: 'must be a list' }).max(most, `has more than the limit of ${most} entries`);
}

const memory = section({
  words: wholeNumber(64, MOST_WORDS),
  cycle: positiveDuration,
  access: positiveDuration,
  boxes: wholeNumber(1, 256),
  interleave: wholeNumber(1, 256),
  buses: wholeNumber(1, 256),
  busWidth: powerOfTwo(1, 64),
  busCycle: positiveDuration,
  priority: choice(['io', 'cpu', 'round-robin']),
});

const cache = section({
  words: wholeNumber(0, MOST_WORDS),
  sector: powerOfTwo(1, 65_536),
  block: powerOfTwo(1, 65_536),
  ways: wholeNumber(1, MOST_WORDS),
  replacement: choice(CACHE_REPLACEMENTS),
  stores: choice(CACHE_STORES),
  cycle: positiveDuration,
});

const drum = section({
  timing: choice(['rotating', 'exponential']),
  sectors: wholeNumber(1, 4096),
  revolution: positiveDuration,
  queue: choice(['fifo', 'sector']),
  buffer: wholeNumber(1, 4096),
  service: positiveDuration,
});

const channel = section({
  pattern: choice(['random', 'sequential']),
  load: share,
  count: wholeNumber(0, MOST_CHANNELS),
});

const machine = section({
  preset: choice(namesIn(PRESETS)),
  pageSize: powerOfTwo(64, 16_384),
  cpu: section({ cycle: positiveDuration }),
  memory,
  cache,
  drum,
  channels: listOf(channel, MOST_CHANNELS),
});

const monitor = section({
  overhead: duration,
  allocation: choice(['demand']),
  scheduler: section({
    kind: choice(namesIn(SCHEDULERS)),
    slice: positiveDuration,
    shortQuantum: positiveDuration,
    longQuantum: positiveDuration,
    faultLimit: wholeNumber(0, Number.MAX_SAFE_INTEGER),
    strict: flag,
  }),
  paging: section({
    policy: choice(namesIn(REPLACEMENT_POLICIES)),
    scope: choice(['local', 'global']),
    frames: wholeNumber(1, MOST_FRAMES),
    longFrames: wholeNumber(1, MOST_FRAMES),
    pool: wholeNumber(1, MOST_FRAMES),
  }),
});

/** How a `trace` job's file is read: the same as the options of `analyze`. */
export const traceOptions = section({
  format: text,
  column: text,
  kindColumn: text,
  sizeColumn: text,
  header: flag,
  radix: z.literal([8, 10, 16], { error: 'must be 8, 10 or 16' }),
  names: flag,
  job: text,
});
export type TraceJobOptions = z.output<typeof traceOptions>;

const job = section({
  rom: text,
  trace: text,
  model: z.union([z.string(), z.looseObject({})], { error: 'must be the path of a model file, or a model' }),
  faults: section({ mean: positiveDuration }),
  name: text,
  count: wholeNumber(0, MOST_JOBS),
  input: text,
  shared: flag,
  ...traceOptions.shape,
  stores: share,
  references: wholeNumber(1, Number.MAX_SAFE_INTEGER),
});

export const scenarioSchema = section({
  $schema: text,
  version: wholeNumber(1, SCENARIO_VERSION),
  name: text,
  description: text,
  machine,
  monitor,
  jobs: listOf(job, MOST_JOBS),
  run: section({ until: positiveDuration, warmup: duration, seed: wholeNumber(0, Number.MAX_SAFE_INTEGER) }),
  sweep: sweepSchema,
});

/** A scenario as it is written, with units in its strings. */
export type ScenarioInput = z.input<typeof scenarioSchema>;
/** The same with its values read, before presets and defaults. */
export type ParsedScenario = z.output<typeof scenarioSchema>;

// Fills in a scenario's monitor, and checks that what it hands out is there to give.
import { InputError } from '../core/errors.js';
import { formatCount, formatSize, plural } from '../core/format.js';
import type { PagingConfig } from '../monitor/demand-pager.js';
import type { SchedulerConfig } from '../monitor/schedulers/scheduler.js';
import { DEFAULT_SCHEDULER } from './presets.js';
import type { JobConfig } from './resolve-jobs.js';
import type { MachineConfig } from './resolve-machine.js';
import type { ParsedScenario } from './schema.js';

export interface MonitorConfig {
  overhead: number;
  allocation: 'demand';
  scheduler: SchedulerConfig;
  paging: PagingConfig;
}

type Given = NonNullable<ParsedScenario['monitor']>;

export function resolveMonitor(
  given: Given,
  machine: MachineConfig,
  jobs: readonly JobConfig[],
): MonitorConfig {
  const scheduler = { ...DEFAULT_SCHEDULER, ...given.scheduler };
  const pagedJobs = jobs.filter(({ workload }) => workload.kind !== 'faults').length;
  return {
    overhead: given.overhead ?? 0,
    allocation: given.allocation ?? 'demand',
    scheduler,
    paging: resolvePaging(given.paging ?? {}, machine, pagedJobs, scheduler.kind === 'sqq-lqq'),
  };
}

function resolvePaging(
  given: NonNullable<Given['paging']>,
  { memory, pageSize }: MachineConfig,
  jobs: number,
  hasLongQueue: boolean,
): PagingConfig {
  const inMemory = memory.words / pageSize;
  const { policy = 'lru', pool = inMemory } = given;
  const scope = given.scope ?? ((given.frames ?? given.longFrames) === undefined ? 'global' : 'local');
  const memoryHolds = `memory holds ${plural(inMemory, 'frame')} of ${formatSize(pageSize)} words`;
  if (pool > inMemory) {
    throw new InputError(`a pool of ${pool} frames is larger than memory: ${memoryHolds}`, {
      field: 'monitor.paging.pool',
    });
  }
  if (scope === 'global') return { policy, scope, frames: pool, longFrames: pool, pool };

  const frames =
    given.frames ?? Math.max(1, Math.min(given.longFrames ?? Infinity, Math.floor(pool / Math.max(jobs, 1))));
  const longFrames = hasLongQueue ? Math.max(frames, given.longFrames ?? 0) : frames;
  if (jobs * longFrames > pool) {
    throw new InputError(
      `the allotments are larger than memory: ${plural(jobs, 'job')} with ${plural(longFrames, 'frame')} each ` +
        `need ${formatCount(jobs * longFrames)}, and ${pool < inMemory ? `the pool has ${pool}` : memoryHolds}`,
      { field: `monitor.paging.${jobs * frames > pool ? 'frames' : 'longFrames'}` },
    );
  }
  return { policy, scope, frames, longFrames, pool };
}

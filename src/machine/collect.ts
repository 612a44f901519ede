// Works a run's result out from its counters and its parts.
import { digestOf } from '../core/digest.js';
import type { Job } from '../monitor/job.js';
import { RomProgram } from '../workload/rom-program.js';
import type { Counters } from './counters.js';
import type { Parts } from './parts.js';
import type { JobResult, RunResult } from './result.js';

export function collectResult(
  parts: Parts,
  counted: Counters,
  run: Pick<RunResult, 'end' | 'partial' | 'seed'>,
): RunResult {
  const { cpu, memory, drum, monitor, scheduler } = parts;
  const time = cpu.span.overlap(0, run.end);
  const ofTime = (amount: number): number => ratio(amount, time) ?? 0;
  const jobs = monitor.jobs.map((job) =>
    jobResult(job, counted.jobs[job.index], scheduler.queueOf(job.index)),
  );
  const ports = memory.ports.map(({ name }, i) => ({ name, ...counted.ports[i] }));
  const { idleTime, overheadTime } = monitor;
  const jobTime = total(jobs, 'cpuTime');
  const stallTime = total(jobs, 'stallTime');
  const faults = total(jobs, 'faults');
  const { reads, writes, overruns } = counted.drum;
  const { fetches, fetchMisses } = counted.cache;

  const result = {
    time,
    ...run,
    alpha: ratio(faults * drum.serviceTime, time - idleTime),
    cpu: {
      idle: ofTime(idleTime),
      busyTime: jobTime - stallTime,
      stallTime,
      overheadTime,
      idleTime,
      longestStall: cpu.longestStall,
      instructions: total(jobs, 'instructions'),
      references: total(jobs, 'references'),
      switches: counted.switches,
    },
    memory: {
      wordsPerCycle: ofTime(total(ports, 'words') * memory.config.cycle),
      transfers: total(ports, 'transfers'),
      conflicts: total(ports, 'conflicts'),
      boxUse: counted.boxBusy.map(ofTime),
      busUse: ofTime(counted.busBusy / memory.config.buses),
      ports,
    },
    cache: {
      ...counted.cache,
      hitRatio: ratio(fetches - fetchMisses, fetches),
      relativeSpeed: fetches > 0 ? ratio(jobTime - stallTime, jobTime) : null,
    },
    paging: { faults, sharedHits: total(jobs, 'sharedHits') },
    drum: {
      transfers: reads + writes,
      reads,
      writes,
      transferFraction: ofTime(counted.drum.transferTime),
      overruns,
      meanResponse: ratio(counted.drum.responseTime, reads + writes),
    },
    jobs,
  };
  return { ...result, digest: digestOf(result) };
}

function jobResult(job: Job, counted: Counters['jobs'][number], queue: string): JobResult {
  const { name, status, cpuTime, finishTime, program } = job;
  const teletype = program instanceof RomProgram ? program.teletype : null;
  return {
    name,
    status,
    error: status === 'failed' ? program.error : null,
    queue,
    cpuTime,
    stallTime: program.stallTime,
    ...counted,
    finishTime,
    output: teletype?.output ?? '',
    outputTruncated: teletype?.truncated ?? false,
  };
}

function total<Key extends string>(items: readonly Record<Key, number>[], key: Key): number {
  return items.reduce((sum, item) => sum + item[key], 0);
}

function ratio(part: number, whole: number): number | null {
  return whole > 0 ? part / whole : null;
}

// The one place where stepping reaches inside the monitor: for its smallest move, and for the order of its queues.
import { RoundRobin } from '../monitor/schedulers/round-robin.js';
import { LONG_QUEUE } from '../monitor/schedulers/scheduler.js';
import type { SqqLqq } from '../monitor/schedulers/sqq-lqq.js';
import type { Parts } from './parts.js';

/**
 * One round of the loop of `Monitor.advanceTo`. It ends with a dispatch, with the end of a turn, at the next
 * event or at `pause`, so a caller can stop at a fault, before the next job has had the CPU.
 */
export function moveOnce({ monitor, allocator, cpu }: Parts, pause: number): void {
  cpu.memory.catchUp(cpu.now);
  if (monitor.allJobsEnded) return;
  if (allocator.hasWork) allocator.work?.((spent) => monitor['chargeOverhead'](spent));
  else if (monitor.running === null) monitor['dispatch'](pause);
  else monitor['continueTurn'](monitor.running, pause);
  cpu.memory.catchUp(cpu.now);
}

/** @param active the jobs that run, are ready or wait for a page */
export function queuesOf(
  { scheduler, monitor }: Parts,
  active: readonly number[],
): { name: string; jobs: number[] }[] {
  if (scheduler instanceof RoundRobin) {
    const running = monitor.running === null ? [] : [monitor.running.index];
    return [{ name: scheduler.queueOf(), jobs: [...running, ...scheduler['ready']] }];
  }
  const members = (scheduler as SqqLqq)['members'];
  const inOrder = active.toSorted((a, b) => members[a].place - members[b].place);
  return ['sqq', LONG_QUEUE].map((name) => ({
    name,
    jobs: inOrder.filter((job) => scheduler.queueOf(job) === name),
  }));
}

import { RETENTION_POLICIES } from '../monitor/retention/index.js';
import type { Scenario } from '../scenario/resolve.js';

/**
 * Where generated code will make nearly all the references, no one JavaScript function is hot, and inlining them into
 * each other costs V8 more than it saves: a quarter of a short run. This affects the whole process.
 */
export function suitCompilerTo({ jobs, machine, monitor }: Scenario): void {
  const isAllGenerated =
    jobs.every(({ workload }) => workload.kind === 'rom') &&
    machine.channels.length === 0 &&
    !(monitor.paging.policy in RETENTION_POLICIES);
  if (isAllGenerated) process.getBuiltinModule('node:v8').setFlagsFromString('--no-turbo-inlining');
}

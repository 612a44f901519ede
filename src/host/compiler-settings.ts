import type { Scenario } from '../scenario/resolve.js';

let isAllowed = false;

/** V8's settings are the whole process's, so they are changed only in one that runs a single command. */
export function allowCompilerSettings(): void {
  isAllowed = true;
}

/**
 * Where generated code will make nearly all the references, no one JavaScript function is hot, and inlining them into
 * each other costs V8 more than it saves: a quarter of a short run.
 */
export function suitCompilerTo({ jobs, machine, monitor }: Scenario): void {
  const isAllGenerated =
    jobs.every(({ workload }) => workload.kind === 'rom') &&
    machine.channels.length === 0 &&
    monitor.paging.variable === null;
  if (isAllowed && isAllGenerated)
    process.getBuiltinModule('node:v8').setFlagsFromString('--no-turbo-inlining');
}

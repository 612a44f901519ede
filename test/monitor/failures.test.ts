import { expect, test } from 'vitest';
import { program, run } from '../support/machine.js';

const good = program('LDX =-9000', 'BRX *', 'TCO =33', 'BRS 10');

test.each([
  ['HLT', /^trap 40B: the privileged instruction HLT at 201B$/],
  ['BRI 0', /^trap 40B: .*BRI/],
  ['DATA 200000B', /^trap 40B: the I\/O instruction EOM/],
  ['DATA 2100000B', /^trap 40B: the unassigned opcode 21B/],
  ['LDA* *', /more than 32 indirect words in a chain at 201B/],
  ['TCO* *', /more than 32 indirect words/],
  ['EXU *', /more than 32 EXUs/],
  ['BRS 11', /unknown BRS 11/],
  ['DATA 50100000B', /unknown SYSPOP 1B/],
  ['TCI 1000B', /input ran out/],
])('a job that runs %s is ended and reported, and the others go on', (line, error) => {
  const { jobs } = run(
    { jobs: [{ rom: 'good' }, { rom: 'bad' }, { rom: 'good' }] },
    { good, bad: program('TCO =63', line) },
  );
  expect(jobs.map(({ status, output }) => status + output)).toEqual(['finished!', 'failed?', 'finished!']);
  expect(jobs[1].error).toMatch(error);
});

test("TCI reads the job's input", () => {
  const echo = program('L: TCI C', 'TCO C', 'LDA C', 'SKE =46', 'BRU L', 'BRS 10', 'C: DATA 0');
  expect(run({ jobs: [{ rom: 'echo', input: 'hi.there' }] }, { echo }).jobs[0].output).toBe('hi.');
});

test('output past the limit is dropped, and marked', () => {
  const [job] = run(
    { jobs: [{ rom: 'p' }], run: { until: '7s' } },
    { p: program('TCO =65', 'BRU *-1') },
  ).jobs;
  expect([job.output.length, job.outputTruncated, job.status]).toEqual([2 ** 20, true, 'unfinished']);
});

test('a ROM that never exits is refused if the run has no other end', () => {
  expect(() => run({ jobs: [{ rom: 'p' }] }, { p: program('BRU *') })).toThrow(
    /run has no end: the job p .*set run\.until/,
  );
});

test('so is a CPU that a channel starves, and a drum that channels do', () => {
  const starve = (drum, priority, count) =>
    run(
      {
        machine: { memory: { boxes: 1, interleave: 1, priority }, drum, channels: [{ load: 1, count }] },
        jobs: [{ rom: 'good' }],
      },
      { good },
    );
  expect(() => starve({ timing: 'exponential' }, 'io', 1)).toThrow(/machine\.channels: the CPU has waited/);
  expect(() => starve({ revolution: '4ms', sectors: 1 }, 'round-robin', 2)).toThrow(
    /overrun 300 times in a row/,
  );
});

test('with an end in time, a starved CPU is a result', () => {
  const machine = { memory: { boxes: 1, interleave: 1 }, drum: { service: '1ns' }, channels: [{ load: 1 }] };
  const { cpu, time } = run({ machine, jobs: [{ rom: 'good' }], run: { until: '100ms' } }, { good });
  expect([time, cpu.stallTime + cpu.idleTime, cpu.busyTime]).toEqual([1e8, 1e8, 0]);
});

// With a cycle of 1 ms and trace jobs, a reference is a millisecond, and each schedule can be worked by hand.
// The drum has one sector and turns in 4 ms, so a page asked for at time t is in at the next multiple of 4, plus 4.
import { expect, test } from 'vitest';
import { din, MS, observe } from '../support/machine.js';

/** Each job is a string of pages. The result has a word for each turn: the job, its start and its end, in ms. */
function turns(monitor, ...strings) {
  const files = Object.fromEntries(
    strings.map((pages, i) => [`${i}.din`, din([...pages].map((page) => 64 * page))]),
  );
  const { events, result } = observe(
    {
      machine: {
        pageSize: 64,
        cpu: { cycle: '1ms' },
        // Fast enough that the drum, which goes after the CPU, neither delays it nor overruns.
        memory: { cycle: '1ns', access: '1ns', priority: 'cpu' },
        drum: { sectors: 1, revolution: '4ms' },
      },
      monitor,
      jobs: Object.keys(files).map((trace) => ({ trace })),
    },
    files,
  );
  const starts = events.filter(({ kind }) => kind === 'dispatch');
  const words = events
    .filter(({ kind }) => kind === 'stop')
    .map(({ job, time }, i) =>
      time > starts[i].time ? `${'ABC'[job]}${starts[i].time / MS}-${time / MS}` : '',
    );
  return { schedule: words.filter(Boolean).join(' '), events, result };
}

const work = (length) => '0'.repeat(length);
const queues = (more) => ({ scheduler: { slice: '2ms', shortQuantum: '4ms', longQuantum: '6ms', ...more } });

test('first come, first served runs a job until it faults or ends', () => {
  expect(turns({ scheduler: { kind: 'fcfs' } }, `${work(9)}1`, work(9), work(2)).schedule).toBe(
    'A4-13 B13-22 C22-24 A24-25',
  );
});

test('round-robin goes round by slices, and a job that wakes joins the back', () => {
  const { schedule } = turns(
    { scheduler: { kind: 'round-robin', slice: '3ms' } },
    work(10),
    work(7),
    work(2),
  );
  expect(schedule).toBe('A4-7 A7-10 B10-13 A13-16 C16-18 B18-21 A21-22 B22-23');
});

test('a job leaves the SQQ for the front of the LQQ, and after a long quantum goes to its back', () => {
  const { schedule, events } = turns(queues(), work(12), work(12));
  expect(schedule).toBe('A4-6 A6-8 B8-10 B10-12 B12-14 B14-16 B16-18 A18-20 A20-22 A22-24 B24-26 A26-28');
  const moves = events
    .filter(({ kind }) => kind === 'queue')
    .map(({ job, queue, time }) => `${'AB'[job]} ${queue} ${time / MS}`);
  expect(moves).toEqual(['A sqq 0', 'B sqq 0', 'A lqq 8', 'B lqq 12']);
});

test('the SQQ goes round by slices', () => {
  const { schedule } = turns(queues({ shortQuantum: '20ms' }), work(8), work(4));
  expect(schedule).toBe('A4-6 A6-8 B8-10 A10-12 B12-14 A14-16');
});

test('an SQQ job that wakes takes the CPU from the LQQ at once', () => {
  const { schedule } = turns(queues({ slice: '9ms', shortQuantum: '2ms' }), work(8), '0');
  expect(schedule).toBe('A4-6 A6-8 B8-9 A9-13');
});

test('when strict, the LQQ waits even for an SQQ job that is at the drum', () => {
  const { schedule } = turns(queues({ slice: '9ms', shortQuantum: '2ms', strict: true }), work(8), '0');
  expect(schedule).toBe('A4-6 B8-9 A9-15');
});

test('a job moves to the LQQ at the first fault past the limit', () => {
  const movedAt = (faultLimit) =>
    turns(queues({ shortQuantum: '1s', faultLimit }), '0123').events.find(({ queue }) => queue === 'lqq')
      ?.time;
  expect([0, 1, 2, 3, 4].map(movedAt)).toEqual([0, 5 * MS, 13 * MS, 21 * MS, undefined]);
});

test('an LQQ job keeps its place while it waits for a page', () => {
  // B is ahead of A. It faults at 13, and is back at 20, in the middle of A's slice.
  const { schedule } = turns(queues({ longQuantum: '50ms' }), work(14), `${work(5)}111`);
  expect(schedule).toBe('A4-6 A6-8 B8-10 B10-12 B12-13 A13-15 A15-17 A17-19 A19-21 B21-23 B23-24 A24-26');
});

test('each fault and each switch costs the overhead', () => {
  // Switch to A 0-1, fault 1-2, switch to B 2-3, fault 3-4. The pages come at 8 and 12, each followed by a switch.
  const { schedule, result } = turns({ overhead: '1ms', scheduler: { kind: 'fcfs' } }, '0', '0');
  expect(schedule).toBe('A9-10 B13-14');
  expect(result.cpu).toMatchObject({ overheadTime: 6 * MS, switches: 4, idleTime: 6 * MS, busyTime: 2 * MS });
});

// Every figure here is counted by hand from docs/machine.md.
import { describe, expect, test } from 'vitest';
import { CYCLE, din, program, QUICK_DRUM, run } from '../support/machine.js';

const EXIT_CYCLES = 2;

describe('an undisturbed xds940 takes the time of the table', () => {
  test.each([
    [2, 'LDA =1'],
    [3, 'STA 1000B'],
    [3, 'XMA 1000B'],
    [3, 'MIN 1000B'],
    [2, 'EAX 5'],
    [2, 'LDA 1000B,2'],
    [4, 'MUL =3'],
    [10, 'DIV =3'],
    [1, 'CLA'],
    [1, 'NOP'],
    [1, 'BRU *+1'],
    [2, 'BRX *+1'],
    [2 + 1, 'LDX =-5', 'BRX *+1'],
    [2, 'SKE =1'],
    [3, 'SKE =0', 'HLT'],
    [3, 'SKR 1000B', 'HLT'],
    [2, 'OVT', 'HLT'],
    [2 + 2 + 1, 'LDA* P', 'BRU E', 'P: DATA 40000B+Q', 'Q: DATA 0', 'E: EQU *'],
    [2 + 2 + 1, 'BRM S', 'BRU E', 'S: DATA 0', 'BRR S', 'E: EQU *'],
    [1 + 2 + 1, 'EXU I', 'BRU E', 'I: LDA =1', 'E: EQU *'],
    [1 + 3 + 1, 'EXU I', 'BRU E', 'I: STA 1000B', 'E: EQU *'],
    [2, 'LSH 3'],
    [3, 'LSH 4'],
    [3, 'RSH 13'],
    [4, 'RCY 14'],
    [7, 'LRSH 48'],
    [2 + 4, 'LDA =1', 'NOD 48'],
    [2, 'TCO =65'],
    [2 + 2 + 1, 'DATA 10100000B', 'BRU *+1', 'ORG 101B', 'BRR 0', 'ORG 202B'],
  ])('%d cycles: %s %s', (cycles, ...lines) => {
    const { jobs, cpu } = run({ jobs: [{ rom: 'p' }] }, { p: program(...lines, 'BRS 10') });
    expect(jobs[0]).toMatchObject({ status: 'finished', cpuTime: (cycles + EXIT_CYCLES) * CYCLE });
    expect(cpu.stallTime).toBe(0);
  });

  test('a loop', () => {
    const loop = program('LDX =-1000', 'L: ADD =1', 'STA 3000B,2', 'BRX L', 'BRS 10');
    const { jobs, memory } = run({ jobs: [{ rom: 'loop' }] }, { loop });
    expect(jobs[0].cpuTime).toBe((2 + 1000 * (2 + 3) + 999 + 2 + EXIT_CYCLES) * CYCLE);
    expect(jobs[0]).toMatchObject({ instructions: 3002, references: 2 + 1000 * 5 + 1 });
    expect(memory.conflicts).toBe(0);
  });
});

/** The references all lie in one page, which the drum brings at once. */
const replay = (machine, references) =>
  run(
    { machine: { drum: QUICK_DRUM, ...machine }, jobs: [{ trace: 't.din' }] },
    { 't.din': din(references) },
  );

describe('with no cache', () => {
  const slow = { preset: 'model85', cache: 'none' };

  test('the CPU goes on after the access time, and waits for a box that is still in its cycle', () => {
    expect(replay(slow, [0, 4, 8, 12]).cpu).toMatchObject({ busyTime: 4 * 800, stallTime: 0 });
    expect(replay(slow, [0, 1, 2, 3]).cpu).toMatchObject({
      busyTime: 4 * 800,
      stallTime: 3 * 240,
      longestStall: 240,
    });
    expect(replay({ ...slow, memory: { interleave: 1 } }, [0, 4, 8, 12]).cpu.stallTime).toBe(3 * 240);
  });

  test('a bus that is held for the whole cycle delays every box', () => {
    expect(replay({ ...slow, memory: { buses: 1, busCycle: '1040ns' } }, [0, 4, 8]).cpu.stallTime).toBe(
      2 * 240,
    );
  });
});

describe('through the cache', () => {
  const timeOf = (references, changes = {}) =>
    replay({ preset: 'model85', ...changes }, references).jobs[0].cpuTime;
  const [HIT, MISS] = [160, 80 + 800 + 80];

  test('a hit is two cycles, and a miss adds the access time', () => {
    expect(timeOf([0])).toBe(MISS);
    expect(timeOf([0, 1, 15, 0])).toBe(MISS + 3 * HIT);
    expect(timeOf([0, 1], { cache: { cycle: '100ns' } })).toBe(200 + 800 + 200);
  });

  test('a second miss waits for the boxes that the first still holds', () => {
    // The block's four transfers take the two buses at 80 and 160. Box 0 is free at 1,120 and box 3 at 1,200.
    expect(timeOf([0, 16])).toBe(1120 + 800 + 80);
    expect(timeOf([0, 28])).toBe(1200 + 800 + 80);
  });

  test('the wanted word comes first, and the rest of its block follows round', () => {
    const oneBox = { memory: { interleave: 1 } };
    expect(timeOf([8], oneBox)).toBe(MISS);
    expect(timeOf([8, 12], oneBox)).toBe(MISS + 1040);
    expect(timeOf([8, 4], oneBox)).toBe(MISS + 3 * 1040);
    expect(timeOf([8, 9], oneBox)).toBe(MISS + HIT);
  });

  test('a store goes through at the cost of a hit, if its box is free, and loads nothing', () => {
    expect(timeOf(['s0', 's4', 's8'])).toBe(3 * HIT);
    expect(timeOf(['s0', 's1'])).toBe(80 + 1040 + 80);
    expect(replay({ preset: 'model85' }, ['s0', 0]).cache).toMatchObject({ fetchMisses: 1, storeMisses: 1 });
  });

  test('with allocation a store loads its block, and a dirty block goes back before its sector is reused', () => {
    const cache = { stores: 'allocate', words: 4, sector: 4, block: 4 };
    expect(timeOf(['s0', 's1', 2], { cache })).toBe(MISS + 2 * HIT);
    // The write-back takes box 0 at 1,120, and the new block, in the same box, follows a cycle later.
    expect(timeOf(['s0', 16], { cache })).toBe(1120 + 1040 + 800 + 80);
    expect(timeOf([0, 16], { cache })).toBe(1120 + 800 + 80);
  });

  test('the relative speed is the time with every reference a hit, over the time taken', () => {
    const { cache } = replay({ preset: 'model85' }, [0, 1, 2, 3]);
    expect(cache).toMatchObject({ hitRatio: 0.75, relativeSpeed: (4 * HIT) / (MISS + 3 * HIT) });
  });
});

describe('against a channel that streams at the full rate', () => {
  // The page comes at 1 ns, just after the channel has taken word 0.
  const contend = (memory, references) =>
    replay({ memory, channels: [{ pattern: 'sequential', load: 1 }] }, references);
  const arrival = (result) => result.jobs[0].finishTime - result.jobs[0].cpuTime;

  test('a contiguous box is lost for as long as the channel streams through it', () => {
    const result = contend({ interleave: 1 }, [0]);
    expect(result.cpu.longestStall).toBe(16_384 * CYCLE - arrival(result));
  });

  test('interleaved, the CPU loses only the cycles in which the channel is in its box', () => {
    // The channel is in box 0 in cycles 0, 4 and 8, so eight references to it end with cycle 10.
    const result = contend({ interleave: 4 }, Array(8).fill(0));
    expect(result.jobs[0].finishTime).toBe(11 * CYCLE);
    expect(result.cpu).toMatchObject({ stallTime: 3 * CYCLE - arrival(result), longestStall: CYCLE });
  });

  test.each([
    ['cpu', 5],
    ['round-robin', 8],
  ])('in one box, with priority %s, four references end with cycle %d', (priority, cycles) => {
    expect(contend({ interleave: 1, priority }, [0, 1, 2, 3]).jobs[0].finishTime).toBe(cycles * CYCLE);
  });
});

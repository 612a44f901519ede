// The fast path must change no result. Low thresholds bring it in at once, so that short runs exercise it.
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Arena } from '../../src/core/arena.js';
import { assemble } from '../../src/cpu/assembler/assemble.js';
import { BareMachine } from '../../src/cpu/bare-machine.js';
import { CodeProfile } from '../../src/cpu/fast/code-profile.js';
import { Engine } from '../../src/cpu/fast/engine.js';
import { run, start } from '../support/machine.js';
import { randomCase, randomProgram } from '../support/random-scenarios.js';

const NEVER = { interpretAfter: Infinity, translateAfter: Infinity };
const eager = (translateAfter) => ({ interpretAfter: 0, translateAfter });

/** Counts the instructions that generated code completes, and those of them that were translated. */
function watchEngine() {
  const counts = { generated: 0, translated: 0 };
  const call = Engine.prototype.call;
  Engine.prototype.call = function (profile, budget) {
    const before = profile.interpreted;
    const hadTranslation = profile.translation !== null;
    const done = call.call(this, profile, budget);
    counts.generated += done;
    if (hadTranslation && profile.interpreted === before) counts.translated += done;
    return done;
  };
  onTestFinished(() => void (Engine.prototype.call = call));
  return counts;
}

const stateOf = ({ parts }) => ({
  registers: parts.monitor.jobs.map(({ program }) => program.processor?.registers),
  memory: Buffer.from(parts.memory.words.slice(0, 32_768).buffer).toString('base64'),
});

test('random scenarios give the same result, registers and memory on both paths', () => {
  const counts = watchEngine();
  fc.assert(
    fc.property(randomCase, fc.constantFrom(100, 1000, Infinity), ({ scenario, files }, translateAfter) => {
      const plain = start(scenario, files, { plain: true });
      const fast = start(scenario, files, { thresholds: eager(translateAfter) });
      expect(fast.run()).toEqual(plain.run());
      expect(stateOf(fast)).toEqual(stateOf(plain));
    }),
    { numRuns: Number(process.env.TS940_RUNS ?? 60) },
  );
  expect(counts.translated).toBeGreaterThan(10_000);
});

test.each(['calc', 'compiler', 'hash', 'matmul', 'sieve', 'sort'])(
  '%s gives the same digest on both paths',
  (rom) => {
    const counts = watchEngine();
    for (const [preset, until] of [
      ['xds940', '1s'],
      ['model85', '350ms'],
    ]) {
      const scenario = { machine: { preset, drum: { revolution: '24ms' } }, jobs: [{ rom }], run: { until } };
      expect(run(scenario, {}, { thresholds: eager(50_000) }).digest).toBe(
        run(scenario, {}, { plain: true }).digest,
      );
    }
    expect(counts.generated).toBeGreaterThan(500);
  },
);

function bare(initial, steps, thresholds) {
  const reset = { mode: 'normal', p: 0, a: 0, b: 0, x: 0, ov: 0, rl1: 0, rl2: 0, rl4: 0, em2: 2, em3: 3 };
  const machine = new BareMachine({ ...reset, ...initial }, thresholds);
  machine.runTo(steps);
  return { steps: machine.steps, error: machine.error, final: machine.finalState() };
}

test('random programs, some of which change themselves, end in the same state on the bare machine', () => {
  const counts = watchEngine();
  const changed = vi.spyOn(CodeProfile.prototype, 'noteFetched');
  fc.assert(
    fc.property(randomProgram, fc.nat(8000), fc.constantFrom(50, 400), (source, steps, translateAfter) => {
      const { mem, start: p } = assemble(source);
      expect(bare({ mem, p }, steps, eager(translateAfter))).toEqual(bare({ mem, p }, steps, NEVER));
    }),
    { numRuns: Number(process.env.TS940_RUNS ?? 60) },
  );
  expect([
    counts.translated > 10_000,
    changed.mock.contexts.some(({ changing }) => changing.size > 0),
  ]).toEqual([true, true]);
  changed.mockRestore();
});

test('a machine that cannot have WebAssembly runs the plain way', () => {
  const scenario = { jobs: [{ rom: 'sort' }], run: { until: '1s' } };
  const { digest } = run(scenario);
  const refused = vi.spyOn(Arena, 'ofSize').mockReturnValue(Arena.NONE);
  expect(run(scenario).digest).toBe(digest);
  expect(refused).toHaveBeenCalled();
  refused.mockRestore();
});

// Lays a program's hot instructions out as one loop. A jump ahead goes straight to its target. Any other goes back to
// the top, where the loop looks at its budget and searches the addresses at which it may be entered.
//
// A translation stops only between instructions, at the first that it does not have or cannot complete.
import { breakOf } from '../../core/wasm/calls.js';
import type { RoutineText } from '../../core/wasm/routine.js';
import { INSTRUCTIONS } from '../instructions.js';
import { INDIRECT_BIT, opcodeOf, POP_BIT, SYSPOP_BITS } from '../word.js';
import { effectsOf, type HotCode } from './control-flow.js';
import { isOrdinary } from './interpreter.js';
import { LEAVE, MEANINGS } from './meanings.js';
import type { Site } from './site.js';
import { NONE } from './steps.js';
import type { KnownInstruction, Run } from './translated-steps.js';

export function canTranslate(word: number): boolean {
  return word & POP_BIT ? (word & SYSPOP_BITS) !== SYSPOP_BITS : isOrdinary(INSTRUCTIONS[opcodeOf(word)]);
}

export function translationText(site: Site, code: HotCode, entries: readonly number[]): RoutineText {
  const runs = runsOf(code, entries, site.pageShift);
  const starts = runs.map(({ instructions }) => instructions[0].p);
  const bodies = runs.map(({ instructions }, i) => {
    const runsOn = starts[i + 1] === starts[i] + instructions.length;
    return `} performRun(site, runs[${i}]); ${runsOn ? '' : 'leave();'}`;
  });
  const source = `
    site.underway.start = site.progress.logged;
    run: for (;;) top: {
      ${starts
        .map((p) => `at${p}: {`)
        .reverse()
        .join(' ')}
      if (site.progress.done >= site.progress.budget) leave();
      switch (site.r.p) { ${entries.map((p) => `case ${p}: break at${p};`).join(' ')} }
      leave();
      ${bodies.join('\n')}
    }
    site.progress.logged = site.underway.start;`;
  return { source, library: MEANINGS, given: { site, runs } };
}

function runsOf(code: HotCode, entries: readonly number[], pageShift: number): Run[] {
  const inOrder = [...code]
    .sort(([a], [b]) => a - b)
    .map(([p, word]) => ({ p, ...word, ...effectsOf(word) }));
  const starts = new Set(entries);
  for (const { p, word, skips, target, stores } of inOrder) {
    if (!code.has(p - 1) || p % 2 ** pageShift === 0) starts.add(p);
    if (skips) starts.add(p + 2);
    if (stores || word & INDIRECT_BIT) starts.add(p + 1);
    starts.add(target);
  }
  const top = breakOf('top');
  const wayTo = (from: number, to: number): (() => never) =>
    !code.has(to) ? LEAVE : to > from ? breakOf(`at${to}`) : top;

  const runs: { instructions: KnownInstruction[]; reads: number[]; store: number }[] = [];
  let earlier = 0;
  for (const { p, word, isLoose, target, reads, read, store } of inOrder) {
    if (starts.has(p)) {
      runs.push({ instructions: [], reads: [], store: NONE });
      earlier = 0;
    }
    const run = runs[runs.length - 1];
    const exits = { skipped: wayTo(p, p + 2), jumped: top, likely: target, jumpedAsLikely: wayTo(p, target) };
    run.instructions.push({ p, word, isLoose, earlier, ...exits });
    earlier += reads;
    run.store = store;
    if (read !== NONE && ![p, ...run.reads].some((other) => other >> pageShift === read >> pageShift))
      run.reads.push(read);
  }
  return runs;
}

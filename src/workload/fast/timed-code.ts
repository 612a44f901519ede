// The timed machine's references, for generated code: calls of the functions in quiet-reference.ts.
import type { MemoryCode } from '../../cpu/fast/memory-code.js';
import * as activityList from '../../memory/activity-list.js';
import { DIRTY, INVALID, UNASSIGNED, VALID } from '../../memory/sector-cache.js';
import * as quiet from './quiet-reference.js';
import { NOTE, type Setting } from './setting.js';

export function timedCode(words: Int32Array, setting: Setting): MemoryCode {
  const places = {
    'clock.now': NOTE.now,
    'clock.references': NOTE.references,
    'clock.easyUntil': NOTE.easyUntil,
  };
  return {
    constants: { words, setting, NOTE, DIRTY, INVALID, UNASSIGNED, VALID, ...activityList, ...quiet },
    variables: [{ table: setting.notes, places }],
    outOfLine: [quiet.transferWord, quiet.awaitBlock, quiet.awaitToStore],
    reference: (address, isStore) =>
      `at = reference(setting, clock, ${address}, ${isStore}); if (at < 0) break run;`,
    testTarget: () => '',
    spend: (cycles) => (cycles === '0' ? '' : `clock.now += (${cycles}) * setting.cpuCycle;`),
  };
}

// The timed machine's references, for generated code: calls of the functions in quiet-reference.ts.
import type { MemoryCode } from '../../cpu/fast/memory-code.js';
import { Break } from '../../cpu/wasm/values.js';
import * as activityList from '../../memory/activity-list.js';
import { DIRTY, INVALID, UNASSIGNED, VALID } from '../../memory/sector-cache.js';
import * as quiet from './quiet-reference.js';
import { COUNT, type Setting, TIME } from './setting.js';

export function timedCode(words: Int32Array, setting: Setting): MemoryCode {
  const places = {
    'clock.now': TIME.now,
    'clock.references': TIME.references,
    'clock.easyUntil': TIME.easyUntil,
  };
  return {
    constants: {
      words,
      setting,
      leave: new Break('run'),
      COUNT,
      TIME,
      DIRTY,
      INVALID,
      UNASSIGNED,
      VALID,
      ...activityList,
      ...quiet,
    },
    variables: [{ table: setting.times, places }],
    outOfLine: [quiet.awaitBlock, quiet.awaitToStore],
    reference: (address, isStore) => `at = reference(setting, clock, ${address}, ${isStore});`,
    testTarget: () => '',
    spend: (cycles) => (cycles === '0' ? '' : `clock.now += (${cycles}) * setting.cpuCycle;`),
  };
}

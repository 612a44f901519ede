// The bare machine's references, for generated code: one mode's map, and no clock.
import type { Arena } from '../../core/arena.js';
import type { RelabelingMap } from '../relabeling.js';
import type { MemoryCode } from './memory-code.js';

export function bareCode(
  arena: Arena,
  words: Int32Array,
  written: Uint8Array,
  map: RelabelingMap,
): MemoryCode {
  const { shift, lineMask } = map;
  const readable = arena.copy(Int32Array, map.readable);
  const writable = arena.copy(Int32Array, map.writable);
  const translate = (address: string, isStore: boolean): string =>
    `at = ${isStore ? 'writable' : 'readable'}[${address} >> ${shift}]; if (at < 0) break run; at += ${address} & ${lineMask};`;
  return {
    constants: { words, written, readable, writable },
    variables: [],
    outOfLine: [],
    reference: (address, isStore) => translate(address, isStore) + (isStore ? 'written[at] = 1;' : ''),
    testTarget: (address) => translate(address, false),
    spend: () => '',
  };
}

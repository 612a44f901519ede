// Makes the benchmarks' input files. All are seeded.
import { closeSync, openSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { RandomStream } from '../dist/core/random.js';
import { ROOT } from './measure.js';

export const KERNEL_SOURCE = join(ROOT, 'test/fixtures/cpu/kernel.asm');
export const KERNEL_STATE = join(ROOT, 'test/fixtures/cpu/kernel.jsonl');
export const kernel = JSON.parse(readFileSync(KERNEL_STATE, 'utf8'));

export function written(folder, name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

export function simhScript(folder) {
  const deposits = kernel.initial.mem.map(
    ([address, word]) => `d ${address.toString(8)} ${word.toString(8)}`,
  );
  return written(
    folder,
    'kernel.sim',
    [...deposits, `d p ${kernel.initial.p.toString(8)}`, `step ${kernel.steps}`, 'e a', 'quit', ''].join(
      '\n',
    ),
  );
}

/** The gzip trace of the tests, over and over. */
export function dinTrace(folder, records) {
  const lines = gunzipSync(readFileSync(join(ROOT, 'test/fixtures/traces/gzip.din.gz')))
    .toString()
    .trimEnd()
    .split('\n');
  const file = join(folder, `${records}.din`);
  const descriptor = openSync(file, 'w');
  for (let left = records; left > 0; left -= lines.length)
    writeSync(descriptor, `${lines.slice(0, left).join('\n')}\n`);
  closeSync(descriptor);
  return file;
}

/** Requests for 490,000 objects with scattered 64-bit ids, in 100 phases that each favour a few of their own 4,900. */
export function oracleTrace(folder, records) {
  const random = new RandomStream(1, 'bench/objects');
  const bytes = new DataView(new ArrayBuffer(24 * records));
  const nextUse = new Map();
  for (let i = records - 1; i >= 0; i--) {
    const rank = 4900 * Math.floor((100 * i) / records) + Math.floor(4900 * random.uniform() ** 2);
    bytes.setUint32(24 * i, i, true);
    bytes.setUint32(24 * i + 4, Math.imul(rank, 0x9e3779b1) >>> 0, true);
    bytes.setUint32(24 * i + 8, rank + 1, true);
    bytes.setUint32(24 * i + 12, 1, true);
    bytes.setBigInt64(24 * i + 16, BigInt(nextUse.get(rank) ?? -1), true);
    nextUse.set(rank, i + 1);
  }
  return written(folder, `${records}.oracleGeneral.bin`, new Uint8Array(bytes.buffer));
}

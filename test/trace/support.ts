import { expect } from 'vitest';
import { InputError } from '../../src/core/errors.js';
import { traceFromBytes } from '../../src/trace/trace.js';

export const bytesOf = (data) => (typeof data === 'string' ? Buffer.from(data) : data);

/** Every reference of a trace: its page's label and number, its kind and its offset. */
export function drain(trace) {
  const ids = [];
  const kinds = [];
  const offsets = [];
  for (let batch = trace.next(); batch; batch = trace.next()) {
    ids.push(...batch.page.subarray(0, batch.count));
    kinds.push(...batch.kind.subarray(0, batch.count));
    offsets.push(...batch.offset.subarray(0, batch.count));
  }
  const byId = (describe) => {
    const described = Array.from({ length: trace.names.count }, (_, id) => describe(id));
    return ids.map((id) => described[id]);
  };
  const labels = byId((id) => trace.names.label(id));
  return { trace, ids, kinds, offsets, labels, pages: byId((id) => trace.names.number(id)) };
}

export const read = (data, options = {}) => drain(traceFromBytes(bytesOf(data), options));

export const labelsOf = (data, options = {}) => read(data, options).labels.join(' ');

/** The message with which `work` is refused. */
export function refusalOf(work) {
  try {
    work();
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error.message;
  }
  return expect.unreachable('it was not refused');
}

export const refused = (data, options = {}) => refusalOf(() => read(data, options));

/** The bytes in pieces of `size`, through one buffer, as a pipe gives them. */
export function* inPieces(data, size) {
  const bytes = bytesOf(data);
  const buffer = new Uint8Array(size);
  for (let at = 0; at < bytes.length; at += size) {
    const piece = bytes.subarray(at, at + size);
    buffer.set(piece);
    yield buffer.subarray(0, piece.length);
  }
}

/** What `write` sends to the sink that it is given. */
export function collect(write) {
  const pieces = [];
  write((bytes) => pieces.push(Buffer.from(bytes)));
  return Buffer.concat(pieces);
}

export function oracleBytes(ids) {
  const bytes = Buffer.alloc(24 * ids.length);
  ids.forEach((id, i) => {
    bytes.writeUInt32LE(1000 + i, 24 * i);
    bytes.writeBigUInt64LE(id, 24 * i + 4);
    bytes.writeUInt32LE(4096, 24 * i + 12);
    bytes.writeBigInt64LE(-1n, 24 * i + 16);
  });
  return bytes;
}

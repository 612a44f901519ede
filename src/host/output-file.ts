import { randomUUID } from 'node:crypto';
import {
  closeSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../core/errors.js';
import { isSameFile, onFile } from './files.js';

/**
 * A file that gets its name only when it is whole: it is written beside its destination and renamed by
 * `commit`. A device or a pipe, which cannot be renamed onto, is written directly.
 */
export class OutputFile {
  private readonly destination: string;
  private readonly draft: string | null;
  private descriptor: number | null;

  /** @param inputs the files that the command reads, which it must not overwrite */
  constructor(
    private readonly file: string,
    inputs: readonly string[] = [],
  ) {
    if (inputs.some((input) => isSameFile(input, file))) {
      throw new InputError('this output would overwrite an input: choose another name', { file });
    }
    const existing = onFile(file, () => statSync(file, { throwIfNoEntry: false }));
    this.destination = existing?.isFile() ? realpathSync(file) : file;
    const draftName = `.${basename(this.destination).slice(0, 40)}.${randomUUID().slice(0, 8)}.part`;
    this.draft = existing && !existing.isFile() ? null : join(dirname(this.destination), draftName);
    this.descriptor = onFile(file, () => openSync(this.draft ?? file, this.draft ? 'wx' : 'w'));
  }

  write(data: Uint8Array | string): void {
    const descriptor = this.openDescriptor();
    const bytes = typeof data === 'string' ? Buffer.from(data) : data;
    onFile(this.file, () => {
      for (let done = 0; done < bytes.length;) done += writeSync(descriptor, bytes, done);
    });
  }

  commit(): void {
    const descriptor = this.openDescriptor();
    onFile(this.file, () => {
      if (this.draft) fsyncSync(descriptor);
      this.close();
      if (this.draft) renameSync(this.draft, this.destination);
    });
  }

  /** Drops what was written, unless it was committed. Meant for a `finally`. */
  discard(): void {
    this.close();
    if (this.draft) rmSync(this.draft, { force: true });
  }

  private openDescriptor(): number {
    if (this.descriptor === null) throw new Error(`${this.file} is already closed`);
    return this.descriptor;
  }

  private close(): void {
    if (this.descriptor !== null) closeSync(this.descriptor);
    this.descriptor = null;
  }
}

export function writeWholeFile(
  file: string,
  data: Uint8Array | string,
  inputs: readonly string[] = [],
): void {
  const output = new OutputFile(file, inputs);
  try {
    output.write(data);
    output.commit();
  } finally {
    output.discard();
  }
}

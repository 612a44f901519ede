import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../core/errors.js';
import { isSameFile, onFile } from './files.js';
import { OutputFile } from './output-file.js';

/** Refuses at the start the outputs that would be refused at the end, and any two that are one file. */
export function checkWritable(outputs: readonly (string | undefined)[], inputs: readonly string[]): void {
  const files = outputs.filter((file) => file !== undefined);
  files.forEach((file, i) => {
    if (files.slice(0, i).some((other) => resolve(other) === resolve(file) || isSameFile(other, file)))
      throw new InputError('two outputs have this name: choose another for one', { file });
    // To open a named pipe and close it again would send its reader away.
    if (!onFile(file, () => statSync(file, { throwIfNoEntry: false }))?.isFIFO())
      new OutputFile(file, inputs).discard();
  });
}

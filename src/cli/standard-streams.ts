// What happens when standard output or standard error cannot take what is written.
import { fstatSync } from 'node:fs';
import { InputError } from '../core/errors.js';
import { explained } from '../host/files.js';
import { writeAll } from '../host/pipes.js';
import { EXIT_BAD_INPUT } from './command.js';

export function watchStandardStreams(): void {
  process.stdout.on('error', onOutputError);
  // A note that nobody reads changes neither the result nor the exit status.
  process.stderr.on('error', () => {});
  // To a file, Node makes one attempt at each write, and drops unseen what a filling disk did not take.
  if (!fstatSync(1).isFile()) return;
  process.stdout._write = (bytes: Uint8Array, _encoding, done) => {
    try {
      writeAll(1, bytes);
    } catch (error) {
      return done(error as Error);
    }
    done();
  };
}

/** A reader that has gone, as after `| head`, is no failure. */
export function exitIfPipeClosed(error: unknown): void {
  if ((error as NodeJS.ErrnoException).code === 'EPIPE') process.exit();
}

function onOutputError(error: Error): void {
  exitIfPipeClosed(error);
  const problem = explained(error, 'standard output');
  if (!(problem instanceof InputError)) throw error;
  process.stderr.write(`ts940: ${problem.message}\n`);
  process.exit(EXIT_BAD_INPUT);
}

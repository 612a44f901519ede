// Every name that the processor's generated code, or a function that it calls, may use.
import { breakOf } from '../../core/wasm/calls.js';
import * as arithmetic from '../arithmetic.js';
import * as instructions from '../instructions.js';
import * as link from '../link.js';
import * as registerChange from '../register-change.js';
import * as shifts from '../shifts.js';
import * as word from '../word.js';
import * as engineSteps from './engine-steps.js';
import * as referenceLog from './reference-log.js';
import * as steps from './steps.js';
import * as translatedSteps from './translated-steps.js';

export const LEAVE = breakOf('run');

export const MEANINGS: Record<string, unknown> = {
  ...arithmetic,
  ...engineSteps,
  ...instructions,
  ...link,
  ...referenceLog,
  ...registerChange,
  ...shifts,
  ...steps,
  ...translatedSteps,
  ...word,
  leave: LEAVE,
};

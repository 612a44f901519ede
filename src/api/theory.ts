export { drawReferences, type DrawOptions } from '../core/program-model-source.js';
export { parseProgramModel, type ModelKind, type ProgramModel } from '../core/program-model.js';
export { compareModels, type CompareOptions, type ModelComparison } from '../experiment/model-compare.js';
export { fitModel } from '../experiment/model-fit.js';
export { readModelFile, writeModelFile } from '../host/model-file.js';
export { readProbabilityFile } from '../host/model-probabilities.js';
export { invertA0, type A0Inversion } from '../theory/a0-inversion.js';
export { a0MissCurve, a0SettlingBound } from '../theory/a0.js';
export { randomPortBandwidth } from '../theory/bandwidth.js';
export { passedOnProgram, splitByBuffer, type BufferSplit } from '../theory/buffer-split.js';
export {
  concentrationCurves,
  mixPrograms,
  truncateProgram,
  type ConcentrationCurves,
} from '../theory/concentration.js';
export { continuousMisses, type ContinuousMisses } from '../theory/continuous.js';
export { cyclicQueue, type CyclicQueue } from '../theory/cyclic-queue.js';
export { fifoDrumTransferFraction, sectorQueueCompletion } from '../theory/drum-queues.js';
export { independentMisses, type IndependentMisses } from '../theory/independent-references.js';
export { leastExpectedCost, type LeastCost } from '../theory/least-cost.js';
export { knownProgram, modelProgram, type OrderedProgram } from '../theory/ordered-program.js';
export { listProbabilities, pageClasses, type PageClass } from '../theory/page-classes.js';
export { predictPaging, type Prediction } from '../theory/prediction.js';
export { machineRepairman, type Repairman } from '../theory/repairman.js';

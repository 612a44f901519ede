import { parseDocument } from 'yaml';
import { atPlace, InputError } from '../core/errors.js';
import { parseProgramModel, type ProgramModel } from '../core/program-model.js';
import { readText } from './files.js';
import { writeWholeFile } from './output-file.js';

const LARGEST_MODEL_FILE = 128 * 1024 * 1024;
/** YAML is for models written by hand, and its parser is slow. */
const LARGEST_YAML_TEXT = 1024 * 1024;

/** Reads a program model from JSON or YAML. */
export function readModelFile(file: string): ProgramModel {
  return atPlace({ file }, () => parseProgramModel(parseData(readText(file, LARGEST_MODEL_FILE))));
}

/** Writes a program model as JSON, one key a line. `inputs` are files that it must not overwrite. */
export function writeModelFile(file: string, model: ProgramModel, inputs: readonly string[] = []): void {
  const lines = Object.entries(model)
    .filter(([, value]) => value !== undefined)
    .map(
      ([key, value]) =>
        `  "${key}": ${key === 'transitions' ? rowALine(value as unknown[]) : JSON.stringify(value)}`,
    );
  const text = `{\n${lines.join(',\n')}\n}\n`;
  if (text.length > LARGEST_MODEL_FILE) {
    throw new InputError(
      `the model is past the limit of ${LARGEST_MODEL_FILE / 2 ** 20} MB: use larger pages`,
      { file },
    );
  }
  writeWholeFile(file, text, inputs);
}

function rowALine(rows: readonly unknown[]): string {
  return `[\n${rows.map((row) => `    ${JSON.stringify(row)}`).join(',\n')}\n  ]`;
}

function parseData(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (text.length > LARGEST_YAML_TEXT) {
      throw new InputError(`a model of more than 1 MB must be JSON: ${(error as Error).message}`);
    }
  }
  const document = parseDocument(text, { logLevel: 'silent' });
  const [problem] = document.errors;
  if (problem) {
    const reason = problem.message.replace(/ at line \d+[^]*/, '');
    throw new InputError(`not valid JSON or YAML: ${reason}`, { line: problem.linePos?.[0].line });
  }
  try {
    return document.toJS();
  } catch (error) {
    throw new InputError(`not valid YAML: ${(error as Error).message}`);
  }
}

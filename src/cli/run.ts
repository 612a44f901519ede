import type { Argv } from 'yargs';
import { FileResources } from '../host/file-resources.js';
import { Machine } from '../machine/machine.js';
import { runSummary } from '../report/run-summary.js';
import { EXIT_INTERRUPTED, type GlobalOptions, printJson, printLine, type Register } from './command.js';
import { runWithProgress } from './run-progress.js';
import { type ScenarioArguments, scenarioFrom, withScenarioOptions } from './scenario-options.js';

export const register: Register = (parser, usage, summary) => {
  parser.command(
    usage,
    summary,
    (command: Argv<GlobalOptions>) =>
      withScenarioOptions(command)
        .example('$0 run scenarios/time-sharing.yaml', 'Five programs share the machine')
        .example('$0 run idle-vs-alpha --set jobs.0.count=5', 'A bundled scenario, with five jobs'),
    run,
  );
};

async function run(args: ScenarioArguments & GlobalOptions): Promise<void> {
  const source = scenarioFrom(args);
  const scenario = source.resolve();
  const machine = source.locating(() => new Machine(scenario, FileResources.beside(source.file)));
  try {
    await runWithProgress(machine);
  } catch (error) {
    throw source.located(error);
  } finally {
    machine.close();
  }
  const result = machine.result();
  if (args.json) printJson(result);
  else printLine(runSummary(args.scenario, scenario, result));
  if (result.partial) process.exitCode = EXIT_INTERRUPTED;
}

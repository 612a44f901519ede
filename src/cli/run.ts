import type { Argv } from 'yargs';
import { FileResources } from '../host/file-resources.js';
import { createTraceFile, type TraceFile } from '../host/trace-output.js';
import { Machine } from '../machine/machine.js';
import { runSummary } from '../report/run-summary.js';
import { EXIT_INTERRUPTED, type GlobalOptions, printJson, printLine, type Register } from './command.js';
import { interruptibly } from './interrupts.js';
import { type OptionValue, parseOption } from './options.js';
import { runWithProgress } from './run-progress.js';
import { type ScenarioArguments, scenarioFrom, withScenarioOptions } from './scenario-options.js';

interface RunArguments extends ScenarioArguments, GlobalOptions {
  trace?: OptionValue;
}

export const register: Register = (parser, usage, summary) => {
  parser.command(
    usage,
    summary,
    (command: Argv<GlobalOptions>) =>
      withScenarioOptions(command)
        .option('trace', {
          type: 'string',
          requiresArg: true,
          describe: "Write every reference to this file: .t940, or Dinero's .din; add .gz to compress",
        })
        .example('$0 run scenarios/time-sharing.yaml', 'Five programs share the machine')
        .example('$0 run idle-vs-alpha --set jobs.0.count=5', 'A bundled scenario, with five jobs'),
    (args) => interruptibly((stop) => run(args, stop)),
  );
};

async function run(args: RunArguments, stop: AbortSignal): Promise<void> {
  const source = scenarioFrom(args);
  const scenario = source.resolve();
  const resources = FileResources.beside(source.file);
  let trace: TraceFile | undefined;
  let machine: Machine | undefined;
  try {
    const inputs = [source.file ?? args.scenario, ...resources.filesOf(scenario)];
    if (args.trace !== undefined) {
      const details = {
        pageSize: scenario.machine.pageSize,
        jobs: scenario.jobs.map(({ name }) => name),
        warmup: scenario.run.warmup,
      };
      trace = createTraceFile(parseOption('--trace', args.trace, String), inputs, details);
    }
    machine = new Machine(scenario, resources, { sink: trace });
    await runWithProgress(machine, stop);
    trace?.commit();
  } catch (error) {
    throw source.located(error);
  } finally {
    machine?.close();
    trace?.discard();
  }
  const result = machine.result();
  if (args.json) printJson(result);
  else printLine(runSummary(args.scenario, scenario, result));
  if (result.partial) process.exitCode = EXIT_INTERRUPTED;
}

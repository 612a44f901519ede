import type { Argv } from 'yargs';
import type { MachineObserver } from '../core/machine-events.js';
import { printable } from '../core/text.js';
import { FileResources } from '../host/file-resources.js';
import { createTraceFile, type TraceFile } from '../host/trace-output.js';
import { Machine } from '../machine/machine.js';
import { runSummary } from '../report/run-summary.js';
import { EXIT_INTERRUPTED, type GlobalOptions, printJson, printLine, type Register } from './command.js';
import { interruptibly } from './interrupts.js';
import { parseOption } from './options.js';
import type { RunLog } from './run-log.js';
import { runWithProgress } from './run-progress.js';
import { RunViews, VIEW_OPTIONS, type ViewArguments } from './run-views.js';
import { type ScenarioArguments, scenarioFrom, withScenarioOptions } from './scenario-options.js';

type RunArguments = ScenarioArguments & GlobalOptions & ViewArguments;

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
        .options(VIEW_OPTIONS)
        .example('$0 run scenarios/time-sharing.yaml', 'Five programs share the machine')
        .example('$0 run idle-vs-alpha --set jobs.0.count=5', 'A bundled scenario, with five jobs')
        .example('$0 run time-sharing --report run.html', 'A run in figures')
        .example('$0 run time-sharing --log --from 40ms --to 41ms', 'Each instruction and event in a window'),
    (args) => interruptibly((stop) => run(args, stop)),
  );
};

async function run(args: RunArguments, stop: AbortSignal): Promise<void> {
  const source = scenarioFrom(args);
  const scenario = source.resolve();
  const resources = FileResources.beside(source.file);
  let trace: TraceFile | undefined;
  let machine: Machine | undefined;
  let log: RunLog | undefined;
  let views: RunViews;
  try {
    const inputs = [source.file ?? args.scenario, ...resources.filesOf(scenario)];
    views = new RunViews(args, scenario, inputs);
    if (args.trace !== undefined) {
      const details = {
        pageSize: scenario.machine.pageSize,
        jobs: scenario.jobs.map(({ name }) => name),
        warmup: scenario.run.warmup,
      };
      trace = createTraceFile(parseOption('--trace', args.trace, String), inputs, details);
    }
    const build = (observer?: MachineObserver): Machine =>
      new Machine(scenario, resources, { sink: trace, observer });
    if (args.log) {
      const { RunLog } = await import('./run-log.js');
      log = new RunLog(build, views.observer, {
        ...views.window,
        hasEnd: args.to !== undefined,
        json: args.json,
      });
    }
    machine = log?.machine ?? build(views.observer);
    await log?.run(stop);
    await runWithProgress(machine, stop);
    trace?.commit();
  } catch (error) {
    throw source.located(error);
  } finally {
    machine?.close();
    trace?.discard();
  }
  const result = machine.result();
  const written = await views.write(source.data, result);
  if (args.json) printJson({ ...result, log: log?.entries });
  else printLine([runSummary(args.scenario, scenario, result), ...written.map(printable)].join('\n'));
  if (result.partial) process.exitCode = EXIT_INTERRUPTED;
}

// How start-up, time and memory grow. These have no peer: each is a figure beside its limit.
import { dinTrace, written } from './inputs.js';
import { manyJobs } from './many-jobs.js';
import { measure, ts940 } from './measure.js';

const REPORT_MEMORY = new URL('report-memory.js', import.meta.url).href;

async function cost(name, args) {
  const [node, ...rest] = ts940(...args, '--json');
  const { seconds, stdout, stderr } = await measure(name, {
    command: [node, '--import', REPORT_MEMORY, ...rest],
  });
  return { seconds, megabytes: Number(stderr) / 1024, result: JSON.parse(stdout) };
}

async function tenfold(work, argsFor) {
  const [once, tenTimes] = [await cost(work, argsFor(1)), await cost(`${work}, ten times`, argsFor(10))];
  return [
    {
      work: `${work}: time at ten times the length`,
      figure: `${(tenTimes.seconds / once.seconds).toFixed(1)}x`,
      limit: '11x',
    },
    {
      work: `${work}: memory`,
      figure: `${once.megabytes.toFixed(0)} MB, then ${tenTimes.megabytes.toFixed(0)} MB`,
      limit: 'flat',
    },
  ];
}

async function manyFaults() {
  const perFault = async (jobs) => {
    const sets = [
      `jobs.0.count=${jobs}`,
      `machine.drum.sectors=${jobs}`,
      `machine.drum.service=${5 * jobs}ms`,
      'run.until=30000s',
    ];
    const { seconds, result } = await cost(`${jobs} jobs`, [
      'run',
      'idle-vs-alpha',
      ...sets.flatMap((set) => ['--set', set]),
    ]);
    return seconds / result.paging.faults;
  };
  const growth = (await perFault(1000)) / (await perFault(10));
  return {
    work: 'the cost of a fault with 1,000 jobs over that with 10',
    figure: `${growth.toFixed(1)}x`,
    limit: '3x (log N)',
  };
}

export async function scaling(folder) {
  const startUp = async (work, args) => {
    const { seconds } = await measure(work, { command: ts940(...args) });
    return { work, figure: `${seconds.toFixed(2)} s`, limit: '0.3 s' };
  };
  const users = {
    machine: { preset: 'model85', pageSize: 512 },
    monitor: { paging: { frames: 20 } },
    jobs: [
      { rom: 'sort', think: '1s', count: 2 },
      { rom: 'matmul', think: '1s' },
    ],
  };
  const scenario = written(folder, 'users.json', JSON.stringify(users));
  return [
    await startUp('--help', ['--help']),
    await startUp('a tiny run', ['run', written(folder, 'tiny.yaml', 'jobs: [{ rom: calc }]\n')]),
    ...(await tenfold('run', (times) => ['run', scenario, '--set', `run.until=${100 * times}s`])),
    ...(await tenfold('analyze', (times) => [
      'analyze',
      dinTrace(folder, 4_000_000 * times),
      '--page-size',
      '64',
    ])),
    await manyFaults(),
    ...manyJobs(),
  ];
}

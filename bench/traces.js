// The trace commands, against Dinero IV and libCacheSim, whose binaries are named by environment variables.
import { dinTrace, oracleTrace, written } from './inputs.js';
import { measure, ts940 } from './measure.js';

const DIN_RECORDS = 20_000_000;
const ORACLE_RECORDS = 10_000_000;

/** A row of the table, before the peer's rate is known. */
function rowFor(work, rate, peer, variable) {
  return { work, target: 2, rate, unit: 'records', peer, absent: `${variable} is not set` };
}

async function againstDinero(folder) {
  const trace = dinTrace(folder, DIN_RECORDS);
  const work = 'cache, 20 M din records';
  // The 360/85's geometry. Allocation on stores is the case in which the two count alike.
  const ours = await measure(work, { command: ts940('cache', trace, '--stores', 'allocate', '--json') });
  const row = rowFor(work, DIN_RECORDS / ours.seconds, 'Dinero IV', 'DINERO');
  if (!process.env.DINERO) return row;
  const geometry =
    '-l1-usize 16k -l1-ubsize 1024 -l1-usbsize 64 -l1-uassoc 16 -l1-urepl l -l1-uwalloc a -informat d';
  const { seconds, stdout } = await measure(row.peer, {
    command: [process.env.DINERO, ...geometry.split(' ')],
    input: trace,
  });
  const { fetchMisses, storeMisses } = JSON.parse(ours.stdout);
  if (Number(/Demand Misses\s+(\d+)/.exec(stdout)[1]) !== fetchMisses + storeMisses)
    throw new Error('Dinero counts other misses');
  return { ...row, peerRate: DIN_RECORDS / seconds };
}

/** Objects 1 to 100,000, over and over: the best case of distUtil's splay tree. */
function scanTrace(folder) {
  const words = new Int32Array(6 * ORACLE_RECORDS);
  for (let i = 0; i < ORACLE_RECORDS; i++) words.set([i, 1 + (i % 100_000), 0, 1, -1, -1], 6 * i);
  return written(folder, 'scan.oracleGeneral.bin', words);
}

async function againstLibCacheSim(folder, kind, trace) {
  const work = `analyze, all LRU capacities, 10 M records ${kind}`;
  const ours = await measure(work, { command: ts940('analyze', trace, '--policy', 'lru', '--csv') });
  const row = rowFor(work, ORACLE_RECORDS / ours.seconds, 'distUtil', 'DISTUTIL');
  if (!process.env.DISTUTIL) return row;
  const command = [process.env.DISTUTIL, trace, 'oracleGeneral', 'stack_dist', 'cntTxt', 'distances'];
  return { ...row, peerRate: ORACLE_RECORDS / (await measure(row.peer, { command, cwd: folder })).seconds };
}

export async function traces(folder) {
  return [
    await againstDinero(folder),
    await againstLibCacheSim(folder, 'in phases', oracleTrace(folder, ORACLE_RECORDS)),
    await againstLibCacheSim(folder, 'of a scan', scanTrace(folder)),
  ];
}

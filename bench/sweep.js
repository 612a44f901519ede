// A sweep on two workers, against the same on one.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { measure, ts940 } from './measure.js';

export async function sweep(folder) {
  const out = join(folder, 'sweep');
  const rateOn = async (workers) => {
    const options = ['--set', 'run.until=3000s', '--workers', String(workers), '--out', out];
    // Stored results would be reused.
    const before = () => rmSync(out, { recursive: true, force: true });
    const command = ts940('sweep', 'idle-vs-alpha', ...options);
    return 1 / (await measure(`sweep on ${workers}`, { command, before, allCores: true })).seconds;
  };
  return [
    {
      work: 'sweep, 2 workers',
      target: 1.8,
      rate: await rateOn(2),
      peer: '1 worker',
      peerRate: await rateOn(1),
    },
  ];
}

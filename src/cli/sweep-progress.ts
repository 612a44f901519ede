import { SingleBar } from 'cli-progress';
import { formatCount } from '../core/format.js';
import type { Watch } from '../host/sweep.js';

/** Runs `work` with a progress bar, on a terminal only. */
export async function withSweepProgress<T>(
  work: (onProgress: Watch['onProgress']) => Promise<T>,
): Promise<T> {
  if (!process.stderr.isTTY) return work(undefined);
  const started = Date.now();
  let bar: SingleBar | undefined;
  try {
    return await work((done, total) => {
      const text = `${formatCount(done)} of ${formatCount(total)} runs${timeLeft(Date.now() - started, done, total)}`;
      if (!bar) {
        bar = new SingleBar({ format: '{bar} {text}', barsize: 24, clearOnComplete: true, linewrap: true });
        bar.start(total, done, { text });
      }
      bar.update(done, { text });
    });
  } finally {
    bar?.stop();
  }
}

/** From the pace of all the runs so far, which is steadier than that of the last few. */
function timeLeft(elapsedMs: number, done: number, total: number): string {
  if (done === 0) return '';
  const seconds = Math.ceil((elapsedMs * (total - done)) / done / 1000);
  if (seconds < 100) return `, about ${seconds} s left`;
  return seconds < 6000
    ? `, about ${Math.round(seconds / 60)} min left`
    : `, about ${(seconds / 3600).toFixed(1)} h left`;
}

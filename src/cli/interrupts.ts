const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** Runs `work` with Ctrl-C turned into a request to stop. A second Ctrl-C ends the process as usual. */
export async function interruptibly<T>(work: (stop: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const interrupt = (): void => controller.abort();
  for (const signal of SIGNALS) process.once(signal, interrupt);
  try {
    return await work(controller.signal);
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}

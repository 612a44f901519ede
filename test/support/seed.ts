import fc from 'fast-check';

// For a longer search, set TS940_SEED, and TS940_RUNS for the tests that compare whole runs.
fc.configureGlobal({ seed: Number(process.env.TS940_SEED ?? 940) });

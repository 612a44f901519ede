import base from '../../vitest.config.js';

export default { ...base, test: { ...base.test, include: ['test/slurm/*.slurm.ts'], hookTimeout: 90_000 } };

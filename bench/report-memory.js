// Loaded into a process, this prints the most memory that it held, in kilobytes, as it exits.
import { existsSync, readFileSync } from 'node:fs';

// On Linux, maxRSS starts from what the parent held.
const STATUS = '/proc/self/status';
const peak = () =>
  existsSync(STATUS)
    ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, 'utf8'))[1]
    : process.resourceUsage().maxRSS;

process.on('exit', () => console.error(String(peak())));

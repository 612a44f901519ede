import { bundledPath, readText } from './files.js';

export function packageVersion(): string {
  return (JSON.parse(readText(bundledPath('package.json'))) as { version: string }).version;
}

// Bundles the command into dist/command. Node takes longer to find and link some hundreds of small modules than a
// short run takes, and this leaves a handful. The library stays as tsc made it.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { licences, root } from './bundling.js';

const folder = join(root, 'dist/command');

rmSync(folder, { recursive: true, force: true });
const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: { main: 'dist/cli/main.js', 'sweep-worker': 'dist/host/sweep-worker.js' },
  outdir: folder,
  bundle: true,
  splitting: true,
  metafile: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  // Names and syntax must stay as they are: src/cpu/wasm compiles functions from their source text.
  minifyWhitespace: true,
  // Only reports and sweeps load these, and they find files of their own.
  external: ['@observablehq/plot', 'linkedom', 'piscina', '@colors/colors/safe'],
  // All get the one at the top, version 4. The newer ones of yargs load the Unicode segmenter at once, which is slow.
  alias: { 'string-width': 'string-width' },
  banner: {
    js: "import{createRequire as requireFrom}from'node:module';const require=requireFrom(import.meta.url);",
  },
  logLevel: 'warning',
});
writeFileSync(join(folder, 'licences.txt'), licences(Object.keys(metafile.inputs)));

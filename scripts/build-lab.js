// Builds the lab's static folder, dist/lab/site, from what tsc made of src/lab and from scenarios/ and roms/.
import { cpSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { MEANINGS } from '../dist/cpu/fast/meanings.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const site = join(root, 'dist/lab/site');

rmSync(site, { recursive: true, force: true });
const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: {
    page: 'dist/lab/page/main.js',
    worker: 'dist/lab/worker/main.js',
    lab: 'src/lab/static/css/lab.css',
  },
  outdir: site,
  bundle: true,
  metafile: true,
  target: 'es2022',
  // Names and syntax must stay as they are: src/cpu/wasm compiles the instruction table from its source text.
  minifyWhitespace: true,
  // The terminal's tables take their colours from this if it is there, and the lab draws none of them.
  external: ['@colors/colors/safe'],
  logLevel: 'warning',
});
checkNames(readFileSync(join(site, 'worker.js'), 'utf8'));

for (const file of ['index.html', 'icon.svg']) cpSync(join(root, 'src/lab/static', file), join(site, file));
const bundled = ['scenarios', 'roms'].flatMap(filesIn);
for (const file of bundled) cpSync(join(root, file), join(site, file));
writeFileSync(join(site, 'bundled.json'), `${JSON.stringify(bundled, null, 2)}\n`);
writeFileSync(join(site, 'licences.txt'), licences(Object.keys(metafile.inputs)));

function filesIn(folder) {
  return readdirSync(join(root, folder), { recursive: true })
    .map((name) => `${folder}/${name.replaceAll(sep, '/')}`)
    .filter((file) => !file.includes('/.') && statSync(join(root, file)).isFile())
    .sort();
}

/**
 * Where two modules use one name, the first keeps it and the second gets a number after it. The WebAssembly
 * compiler looks the instruction table's names up by their spelling, so the worker imports those first.
 */
function checkNames(code) {
  const isKept = (name) => new RegExp(`\\b${name}:\\(\\)=>${name}\\b`).test(code);
  const isRenamed = (name) => new RegExp(`\\b${name}:\\(\\)=>${name}\\d`).test(code) && !isKept(name);
  const renamed = Object.keys(MEANINGS).filter(isRenamed);
  if (renamed.length > 0) throw new Error(`the worker's bundle has renamed ${renamed.join(', ')}`);
}

/** The folder may be published, so it carries the notices of the libraries in it. */
function licences(inputs) {
  const folders = new Set(
    inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []),
  );
  const notices = [...folders].sort().map((folder) => {
    const read = (file) => readFileSync(join(root, folder, file), 'utf8');
    const { name, version, license } = JSON.parse(read('package.json'));
    const file = readdirSync(join(root, folder)).find((file) => /^licen[cs]e/i.test(file));
    return `${name} ${version}\n\n${file ? read(file).trim() : license}\n`;
  });
  return notices.join(`\n${'-'.repeat(80)}\n\n`);
}

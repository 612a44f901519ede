import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { serveLab, writeLab } from '../../src/host/lab-site.js';
import { BIN, refusal, ROOT, scratch } from '../support/cli.js';

/** Unlike `fetch`, this sends the path as it is written. */
async function ask(port, path, method = 'GET') {
  const [response] = await once(request({ host: '127.0.0.1', port, path, method }).end(), 'response');
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

test('the server gives out its own files, and nothing else', async () => {
  const { port, close } = await serveLab(0);
  onTestFinished(close);
  const { headers, body } = await ask(port, '/?x=1');
  expect(body).toContain('<title>ts940 lab</title>');
  expect(headers['content-security-policy']).toContain("script-src 'self' 'wasm-unsafe-eval';");
  expect((await ask(port, '/roms/sort.asm')).body).toBe(readFileSync(join(ROOT, 'roms/sort.asm'), 'utf8'));
  for (const path of ['/../link.js', '/%2e%2e/link.js', '/../../../package.json', '/roms', '/%', '/%00'])
    expect((await ask(port, path)).status).toBe(404);
  expect((await ask(port, '/', 'POST')).status).toBe(405);
});

test('the command prints its address, refuses a port that is taken, and stops at Ctrl-C', async () => {
  const child = spawn(process.execPath, [BIN, 'lab', '--port', '0', '--json']);
  onTestFinished(() => void child.kill());
  const { url, port } = JSON.parse(await once(child.stdout, 'data'));
  expect(url).toBe(`http://127.0.0.1:${port}/`);
  expect((await ask(port, '/worker.js')).status).toBe(200);
  expect(refusal(['lab', '--port', String(port)])).toContain(`--port: port ${port} is in use`);
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([0, null]);
  expect(refusal(['lab', '--port', '65536'])).toContain('is not a port');
});

test("the folder can be written again, but not over someone else's page", () => {
  const folder = scratch({ 'site/index.html': 'mine' });
  const files = writeLab(join(folder, 'lab'));
  expect(files).toEqual(expect.arrayContaining(['index.html', 'worker.js', 'scenarios/time-sharing.yaml']));
  expect(writeLab(join(folder, 'lab'))).toEqual(files);
  expect(() => writeLab(join(folder, 'site'))).toThrow('would overwrite its index.html');
  expect(readFileSync(join(folder, 'site/index.html'), 'utf8')).toBe('mine');
});

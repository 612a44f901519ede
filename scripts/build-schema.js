// Writes the scenario's JSON Schema for editors. Each key's description is its row in the manual, so that it is
// written once, and the build fails if a key has none.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { scenarioSchema } from '../dist/scenario/schema.js';
import { root } from './bundling.js';

/** From the rows of tables headed key, default, meaning. */
const descriptions = new Map();
for (const page of ['scenarios', 'monitor', 'sweeps']) {
  const text = readFileSync(join(root, `docs/${page}.md`), 'utf8');
  for (const [table] of text.matchAll(/^\| key +\| default +\| meaning +\|\n(\|.*\n)+/gm)) {
    for (const row of table.trim().split('\n').slice(2)) {
      const [, keys, byDefault, meaning] = row
        .split('|')
        .map((cell) => cell.trim().replace(/\[(.*?)\]\(.*?\)/g, '$1'));
      for (const [, key] of keys.matchAll(/`(.*?)`/g))
        descriptions.set(key, byDefault ? `${meaning} (default: ${byDefault})` : meaning);
    }
  }
}

function describe(schema, path) {
  for (const [key, property] of Object.entries(schema.properties ?? {})) {
    const inner = path === '' ? key : `${path}.${key}`;
    const isSection = property.properties ?? property.items?.properties;
    if (descriptions.has(inner)) property.description = descriptions.get(inner);
    else if (!isSection) throw new Error(`the scenario key ${inner} has no row in the manual`);
    if (property.items) describe(property.items, `${inner}[]`);
    else describe(property, inner);
  }
}

const schema = {
  title: 'ts940 scenario',
  ...z.toJSONSchema(scenarioSchema, { io: 'input', target: 'draft-07' }),
};
describe(schema, '');
const { properties } = schema.properties.machine;
properties.cache = { anyOf: [properties.cache, { enum: ['none', false, null] }] };
writeFileSync(join(root, 'dist/scenario.schema.json'), `${JSON.stringify(schema, null, 2)}\n`);

// A scenario as the user gave it: its data, and where each value came from, so that an error can point there.
import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
} from 'yaml';
import { atPlace, InputError } from '../core/errors.js';
import type { Catalog } from '../monitor/catalog.js';
import { applyOverride, type Override, pathKeys } from './overrides.js';
import { resolveScenario, type Scenario } from './resolve.js';

/** The YAML parser needs a few seconds for this much. */
const LONGEST_SCENARIO = 2 * 1024 * 1024;
const MOST_ALIAS_EXPANSIONS = 20_000;

interface Origin {
  file?: string;
  lineOf?: (keys: readonly string[]) => number | undefined;
  /** The paths that were overridden, latest first, each with the name of what did it. */
  overridden: readonly { path: string; by: string }[];
}

export class ScenarioSource {
  private constructor(
    readonly data: unknown,
    private readonly origin: Origin,
  ) {}

  static fromData(data: unknown, file?: string): ScenarioSource {
    return new ScenarioSource(data, { file, overridden: [] });
  }

  /** Reads YAML, of which JSON is a part. */
  static fromText(text: string, file?: string): ScenarioSource {
    return atPlace({ file }, () => {
      if (text.length > LONGEST_SCENARIO)
        throw new InputError('larger than the limit of 2 MB for a scenario');
      const { document, lines } = parseYaml(text);
      const [problem] = [...document.errors, ...document.warnings];
      if (problem)
        throw new InputError(`not valid YAML or JSON: ${problem.message}`, {
          line: lines.linePos(problem.pos[0]).line,
        });
      if (document.contents === null) throw new InputError('the scenario is empty');
      const lineOf = (keys: readonly string[]): number | undefined => {
        const offset = offsetOf(document, keys);
        return offset === undefined ? undefined : lines.linePos(offset).line;
      };
      return new ScenarioSource(dataOf(document), { file, lineOf, overridden: [] });
    });
  }

  get file(): string | undefined {
    return this.origin.file;
  }

  /** @param by what an error calls the source of these values */
  with(overrides: readonly Override[], by = '--set'): ScenarioSource {
    const data = atPlace({ file: by }, () => overrides.reduce(applyOverride, this.data));
    const added = overrides.map(({ path }) => ({ path: pathKeys(path).join('.'), by })).reverse();
    return new ScenarioSource(data, { ...this.origin, overridden: [...added, ...this.origin.overridden] });
  }

  resolve(catalog?: Catalog): Scenario {
    return this.locating(() => resolveScenario(this.data, catalog));
  }

  /** Runs `work`, passing what it throws through `located`. */
  locating<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw this.located(error);
    }
  }

  /** Gives the file and line to an InputError that names only a field of this scenario. */
  located(error: unknown): unknown {
    if (!(error instanceof InputError) || error.place.file !== undefined) return error;
    const { file, lineOf, overridden } = this.origin;
    const { field = '' } = error.place;
    const within = (outer: string, inner: string): boolean => `${inner}.`.startsWith(`${outer}.`);
    const override = overridden.find(({ path }) => within(path, field) || within(field, path));
    if (override)
      return error.within({ file: file === undefined ? override.by : `${file} with ${override.by}` });
    return error.within({ file, line: field === '' ? undefined : lineOf?.(field.split('.')) });
  }
}

/** YAML forbids indenting with tabs. Where every indented line does so, what was meant is clear. */
function parseYaml(text: string): { document: Document; lines: LineCounter } {
  const lines = new LineCounter();
  const document = parseDocument(text, {
    lineCounter: lines,
    prettyErrors: false,
    merge: true,
    logLevel: 'error',
  });
  const onlyTabs =
    document.errors.some(({ code }) => code === 'TAB_AS_INDENT') &&
    /^\t/m.test(text) &&
    !/^ +[^\s#]/m.test(text);
  return onlyTabs
    ? parseYaml(text.replace(/^\t+/gm, (tabs) => '  '.repeat(tabs.length)))
    : { document, lines };
}

function dataOf(document: Document): unknown {
  try {
    // `cache:` with nothing after it says nothing, where `cache: null` removes the cache.
    visit(document, {
      Pair: (_, { key, value }) =>
        isScalar(key) && key.value === 'cache' && isBlank(value) ? visit.REMOVE : undefined,
    });
    return document.toJS({ maxAliasCount: MOST_ALIAS_EXPANSIONS });
  } catch (error) {
    const { message } = error as Error;
    const reason = /alias count/i.test(message)
      ? `its aliases expand past the limit of ${MOST_ALIAS_EXPANSIONS}`
      : message;
    throw new InputError(`not valid YAML: ${reason}`);
  }
}

function isBlank(node: unknown): boolean {
  return node === null || (isScalar(node) && node.value === null && node.source === '');
}

/** Where the path's last key stands in the text; or, if it was left out, the nearest key above it. */
function offsetOf(document: Document, keys: readonly string[]): number | undefined {
  let node: unknown = document.contents;
  let offset: number | undefined;
  for (let rest = keys; rest.length > 0;) {
    if (isAlias(node)) node = node.resolve(document);
    // The keys of a sweep's `vary` are whole paths.
    const spans = (key: unknown): boolean =>
      isScalar(key) && `${rest.join('.')}.`.startsWith(`${String(key.value)}.`);
    const pair = isMap(node) ? node.items.find(({ key }) => spans(key)) : undefined;
    const marker: unknown = isSeq(node) ? node.items[Number(rest[0])] : pair?.key;
    rest = rest.slice(isScalar(pair?.key) ? String(pair.key.value).split('.').length : 1);
    if (!isNode(marker)) break;
    offset = marker.range?.[0];
    node = pair ? pair.value : marker;
  }
  return offset;
}

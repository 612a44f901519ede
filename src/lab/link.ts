// What the page's address holds. It lies after the `#`, so it is never sent to the server.

export const VIEWS = ['experiment', 'machine', 'trace'] as const;
export type View = (typeof VIEWS)[number];

export interface Link {
  view: View;
  /** A bundled study's name, which is opened unless there is a `scenario`. */
  study?: string;
  /** A typed reference string. */
  string?: string;
  scenario?: string;
}

/** Browsers refuse much more. A scenario that is cut here is known to be so, by its length. */
const LONGEST_HASH = 1_000_000;
const LONGEST_STRING = 10_000;

/** The length goes before the text, since half a scenario is often a valid one. */
export function hashOf({ view, study, string, scenario }: Link): string {
  const fields = new URLSearchParams({ view });
  if (study !== undefined) fields.set('study', study);
  if (string !== undefined && string.length <= LONGEST_STRING) fields.set('string', string);
  if (scenario !== undefined) {
    fields.set('length', String(scenario.length));
    fields.set('scenario', scenario);
  }
  return `#${fields.toString()}`.slice(0, LONGEST_HASH);
}

export function parseHash(hash: string): Link & { isCutShort: boolean } {
  const fields = new URLSearchParams(hash.replace(/^#/, ''));
  const [study, string, scenario] = ['study', 'string', 'scenario'].map(
    (name) => fields.get(name) ?? undefined,
  );
  return {
    view: VIEWS.find((view) => view === fields.get('view')) ?? VIEWS[0],
    study,
    string,
    scenario,
    isCutShort: (scenario?.length ?? 0) < Number(fields.get('length')),
  };
}

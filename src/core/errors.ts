/** Where in the user's input a problem lies. */
export interface Place {
  file?: string;
  line?: number;
  /** A byte offset, for binary files. */
  offset?: number;
  /** A scenario path such as `machine.memory.boxes`, or an option such as `--capacity`. */
  field?: string;
}

/** Bad input: the user can mend it. The command prints the message alone and exits 2. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    readonly reason: string,
    readonly place: Place = {},
  ) {
    super([...describePlace(place), reason].join(': '));
  }

  /** The same error, with the parts of its place that only the caller knows. */
  within(place: Place): InputError {
    return new InputError(this.reason, { ...place, ...this.place });
  }
}

function describePlace({ file, line, offset, field }: Place): string[] {
  const position = line !== undefined ? `line ${line}` : offset !== undefined ? `offset ${offset}` : '';
  return [[file, position].filter(Boolean).join(', '), field ?? ''].filter(Boolean);
}

/** Runs `work`, adding `place` to any InputError that it throws. */
export function atPlace<T>(place: Place, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? error.within(place) : error;
  }
}

/** Refuses a stored file from a later release. It may differ in any way, so this comes before any other check. */
export function checkVersion(what: string, version: unknown, newest: number, place: Place = {}): void {
  const given = typeof version === 'number' || typeof version === 'string' ? Number(version) : NaN;
  if (given > newest) {
    const reason = `this ${what} is version ${given}, and this ts940 reads up to version ${newest}: upgrade ts940`;
    throw new InputError(reason, place);
  }
}

/** User text made safe for a one-line message: shortened, with control characters escaped. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}
